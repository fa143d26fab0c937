// T0 to T7 at the grid lines of a full tile. Smaller tiles take every second line, or fourth, ...
// They are computed, since invocations that read different rows of a table wait for each other.

// The line is at u = n1 / 32, and nk = 2^(4k + 1) Tk(u) is an integer of at most 2^29. From
// 2 Ta Tb = T(a + b) + T(a - b) follows na nb = n(a + b) + 256^b n(a - b). So only the conversion
// to f32 rounds, and Tk, which is in [-1, 1], loses at most 2^-24.
fn integer_basis(line: u32) -> Series {
    let n1 = i32(line) - 32;
    let n2 = n1 * n1 - (1 << 9);
    let n3 = n1 * (n2 - (1 << 8));
    let n4 = n2 * n2 - (1 << 17);
    let n5 = n2 * n3 - (n1 << 16);
    let n6 = n3 * n3 - (1 << 25);
    let n7 = n3 * n4 - (n1 << 24);
    return Series(vec4<f32>(vec4(2, n1, n2, n3)), vec4<f32>(vec4(n4, n5, n6, n7)));
}

// Divides term k by 2^(4k + 1). It may be applied to the basis, or once to the coefficients.
fn shrunk(series: Series) -> Series {
    return Series(
        series.low * vec4(0x1p-1, 0x1p-5, 0x1p-9, 0x1p-13),
        series.high * vec4(0x1p-17, 0x1p-21, 0x1p-25, 0x1p-29),
    );
}

fn basis(line: u32) -> Series {
    return shrunk(integer_basis(line));
}
