"""A long seeded formula of min and max: many small shapes, as text for zeroset and as a tape for Fidget."""

import math
from dataclasses import dataclass
from functools import reduce
from random import Random

# The text of each of Fidget's operations.
TEXTS = {
    "add": "({} + {})",
    "sub": "({} - {})",
    "mul": "{}*{}",
    "min": "min({}, {})",
    "max": "max({}, {})",
    "abs": "abs({})",
    "sqrt": "sqrt({})",
    "square": "{}^2",
}


@dataclass(frozen=True)
class Value:
    text: str
    step: str


class Collage:
    """Bars, rings and half discs in [-1,1]². The value is negative inside them."""

    def __init__(self, shapes: int) -> None:
        self.steps: list[str] = []
        self.random = Random(1)
        self.x, self.y = self.record("x", "var-x"), self.record("y", "var-y")
        self.radius = 0.8 / math.sqrt(shapes)
        kinds = [self.bar, self.ring, self.half_disc]
        parts = [kinds[index % len(kinds)]() for index in range(shapes)]
        self.text = reduce(lambda a, b: self.apply("min", a, b), parts).text + " < 0"
        self.tape = "\n".join(self.steps)

    def record(self, text: str, instruction: str) -> Value:
        step = f"v{len(self.steps)}"
        self.steps.append(f"{step} {instruction}")
        return Value(text, step)

    def number(self, value: float) -> Value:
        return self.record(f"({value:.5f})", f"const {value:.5f}")

    def apply(self, operation: str, *operands: Value | float) -> Value:
        values = [each if isinstance(each, Value) else self.number(each) for each in operands]
        text = TEXTS[operation].format(*(value.text for value in values))
        return self.record(text, " ".join([operation, *(value.step for value in values)]))

    def offsets(self) -> tuple[Value, Value]:
        """From a random centre."""
        a, b = self.random.uniform(-0.95, 0.95), self.random.uniform(-0.95, 0.95)
        return self.apply("sub", self.x, a), self.apply("sub", self.y, b)

    def along(self, u: Value, v: Value, angle: float) -> Value:
        return self.apply("add", self.apply("mul", math.cos(angle), u), self.apply("mul", math.sin(angle), v))

    def circle(self, u: Value, v: Value) -> Value:
        distance = self.apply("sqrt", self.apply("add", self.apply("square", u), self.apply("square", v)))
        return self.apply("sub", distance, self.radius)

    def within(self, value: Value, width: float) -> Value:
        return self.apply("sub", self.apply("abs", value), width)

    def bar(self) -> Value:
        (u, v), angle = self.offsets(), self.random.uniform(0, math.pi)
        length = self.within(self.along(u, v, angle), self.radius)
        width = self.within(self.along(u, v, angle + math.pi / 2), self.radius / 4)
        return self.apply("max", length, width)

    def ring(self) -> Value:
        return self.within(self.circle(*self.offsets()), self.radius / 4)

    def half_disc(self) -> Value:
        u, v = self.offsets()
        return self.apply("max", self.circle(u, v), self.along(u, v, self.random.uniform(0, math.tau)))
