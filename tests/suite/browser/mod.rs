//! The viewer's page in headless Chromium. `make test-browser` installs that, and runs this.

mod driver;

use std::process::Command;

use serde_json::{Value, json};

use crate::viewer::hard_relation;
use driver::Browser;

const ENTER: &str = "\u{e007}";
const DOWN: &str = "\u{e015}";
const RIGHT: &str = "\u{e014}";

/// Tests on the red, green, blue and alpha of a pixel. The first row is blue, and the second orange.
const BLUE: &str = "a > 200 && b > r + 100";
const ORANGE: &str = "a > 200 && r > b + 100 && g > 80";
const RED: &str = "a > 0 && r > 200 && g < 40";
const BLACK: &str = "a == 255 && r + g + b == 0";

fn row(number: usize, part: &str) -> String {
    format!(".row:nth-child({number}) {part}")
}

/// An expression for how many pixels pass `test`, in a rectangle of the `canvas`.
fn count_in(canvas: &str, rectangle: &str, test: &str) -> String {
    format!(
        "((canvas) => {{
            const [width, height] = [canvas.width, canvas.height];
            const data = canvas.getContext('2d').getImageData({rectangle}).data;
            let count = 0;
            for (let k = 0; k < data.length; k += 4) {{
                const r = data[k], g = data[k + 1], b = data[k + 2], a = data[k + 3];
                if ({test}) count++;
            }}
            return count;
        }})($('{canvas}'))"
    )
}

fn ink(test: &str) -> String {
    count_in("#ink", "0, 0, width, height", test)
}

/// A condition: there is such ink at this point of the home view, whose shorter side is 5 long.
fn is_inked_at(x: f64, y: f64, test: &str) -> String {
    let unit = "Math.min(width, height) / 5";
    let rectangle = format!("width / 2 + {x} * {unit} - 2, height / 2 - {y} * {unit} - 2, 4, 4");
    format!("{} > 0", count_in("#ink", &rectangle, test))
}

#[test]
#[ignore = "needs Chromium: run `make test-browser`"]
fn a_slider_moves_a_curve_and_the_address_keeps_both() {
    let browser = Browser::open("view y=0", "");
    browser.type_in(&row(1, "textarea"), "y = a x + b");
    browser.click(".offers button:nth-of-type(3)");
    browser.wait_for(&is_inked_at(1.0, 2.0, BLUE));
    assert_eq!(browser.evaluate("$('.reading math mi').textContent"), "y");

    // In doubles, seven such steps do not make 1.7.
    browser.press(&row(3, ".slider:not([hidden]) [type=range]"), &RIGHT.repeat(7));
    browser.wait_for(&is_inked_at(0.5, 2.2, BLUE));
    browser.wait_for("location.hash.includes('row=a%20=%201&row=b%20=%201.7&')");
    browser.click(&row(1, ".swatch"));
    browser.click(&row(1, ".palette [title=orange]"));
    browser.press("#plane", RIGHT);
    let state = "[location.hash, $('#x').value, [...document.querySelectorAll('.row textarea')].map(row => row.value)]";
    browser.settle();
    let before = browser.evaluate(state);
    assert_ne!(before[1], "0");

    browser.command("refresh", json!({}));
    browser.wait_for(&format!("{} > 300", ink(ORANGE)));
    assert_eq!(browser.evaluate(state), before);
    browser.command("back", json!({}));
    browser.wait_for(&format!("$('#x').value === '0' && {}", is_inked_at(0.5, 2.2, ORANGE)));

    browser.settle();
    browser.click(&row(1, ".hide"));
    browser.wait_for(&format!("{} === 0", ink(ORANGE)));
    browser.settle();
    browser.click(&row(2, ".delete"));
    browser.wait_for("$('.offers button')?.textContent === 'a'");
}

#[test]
#[ignore = "needs Chromium: run `make test-browser`"]
fn a_slider_named_like_a_coordinate_keeps_its_meaning() {
    let browser = Browser::open("view", "#row=z:=1&row=r=2&row=x^2+y^2=z*r^2&row=r=theta&marks=0");
    browser.press(&row(1, ".slider:not([hidden]) [type=range]"), RIGHT);
    browser.settle();
    assert_eq!(browser.evaluate("$('.row textarea').value"), "z:=1.1");
    browser.click("#open-share");
    browser.click("#copy-command");
    browser.wait_for("$('#copied').value.includes(`'r := 2; x^2+y^2=z*r^2' r=theta `)");
    assert_eq!(browser.evaluate("$('#copied').value.match(/--set\\S*/g)"), json!(["--set=z=1.1"]));
}

#[test]
#[ignore = "needs Chromium: run `make test-browser`"]
fn a_run_of_keys_or_wheel_steps_is_one_step_back() {
    let browser = Browser::open("view fimplicit(@(x,y)x-y,[9,11,9,11])", "");
    browser.wait_for("location.hash.endsWith('x=10&y=10&span=2')");
    let length = || browser.evaluate("history.length").as_u64().unwrap();
    let before = length();
    browser.press(&row(1, "textarea"), ENTER);
    browser.press(":focus", "y = 20 - x");
    browser.evaluate(
        "[1, 2, 3, 4].forEach(() => $('#plane').dispatchEvent(new WheelEvent('wheel', { deltaY: -50 })))",
    );
    browser.wait_for("/span=(1|1.00\\d|0.99\\d+)$/.test(location.hash)");
    assert_eq!(length(), before + 2);
    browser.command("back", json!({}));
    browser.wait_for(
        "$('#span').value === '2' && $('.row:nth-child(2) textarea').value === 'y = 20 - x'",
    );
    browser.command("back", json!({}));
    browser.wait_for("$('.row:nth-child(2) textarea').value === ''");
    browser.command("forward", json!({}));
    browser.wait_for("$('.row:nth-child(2) textarea').value === 'y = 20 - x'");
}

#[test]
#[ignore = "needs Chromium: run `make test-browser`"]
fn a_marked_intersection_is_still_seen_at_a_zoom_of_1e_minus_50() {
    const ROOT_OF_TWO: &str = "1.41421356237309504880168872420969807856967187537694";
    let browser = Browser::open("view x^2+y^2=4 y=x", "");
    let mark = "#marks [aria-label^=\"(1.41421\"]";
    // A list that is still growing would move what is under it, between aiming and clicking.
    browser.settle();
    browser.point_at(mark, &[]);
    browser.wait_for(&format!(
        "/1.41421\\d*\\)\\s+intersection · rows 1, 2/.test($('{mark}').innerText)"
    ));
    browser.click("#points summary");
    browser.click("#arc-list button");
    browser.wait_for("$('#arc').getBBox().width > 200");
    browser.screenshot("viewer");

    browser.press(mark, ENTER);
    browser.settle();
    browser.click("#view summary");
    browser.type_in("#span", &format!("1e-50{ENTER}"));
    browser.wait_for(&format!(
        "location.hash.includes('x={ROOT_OF_TWO}') && location.hash.endsWith('1e-50')"
    ));
    browser.command("refresh", json!({}));
    browser.wait_for(&format!(
        "{} && {}",
        is_inked_at(1.0, -1.0, BLUE),
        is_inked_at(1.0, 1.0, ORANGE)
    ));
    browser.point_at("#plane", &[]);
    browser.wait_for(&format!("$('#pointer').textContent.startsWith('({ROOT_OF_TWO}')"));
    browser.wait_for(&format!("$('#x-base').textContent.startsWith('x = {}')", &ROOT_OF_TWO[..49]));
    // The centre ends in …6948, and so lies 4.8e-50 above the base, which ends in …69.
    let ticks = browser.evaluate(&format!(
        "Promise.all(['camera', 'grid', 'decimal'].map(name => import(`/${{name}}.js`))).then(([{{ Camera }}, grid, decimal]) => {{
            const camera = new Camera();
            camera.resize([400, 400]);
            camera.moveTo([decimal.parse('{ROOT_OF_TWO}8'), 0n], decimal.parse('1e-50'));
            const {{ base, lines }} = grid.ticks(camera, 0);
            return [decimal.format(base), lines.filter(line => line.label).map(line => `${{line.label}} at ${{line.place}}`).join()];
        }})"
    ));
    assert_eq!(ticks[0], ROOT_OF_TWO[..51]);
    assert_eq!(
        ticks[1],
        "+4.4e−50 at 40,+4.6e−50 at 120,+4.8e−50 at 200,+5e−50 at 280,+5.2e−50 at 360"
    );
    browser.screenshot("viewer-deep");

    // The wheel holds on to the nearest curve, though no pointer could be placed on it so exactly.
    let origin = browser.evaluate("$('#plane')");
    let wheel = json!({ "type": "scroll", "origin": origin, "x": 86, "y": 80, "deltaX": 0, "deltaY": -200 });
    for _ in 0..7 {
        browser.settle();
        let span = browser.evaluate("$('#span').value");
        browser.command(
            "actions",
            json!({ "actions": [{ "type": "wheel", "id": "wheel", "actions": [wheel] }] }),
        );
        browser.wait_for(&format!("$('#span').value !== {span}"));
    }

    browser.settle();
    browser.click("#proof");
    browser.settle();
    browser.wait_for(&format!("{} > 300", ink(BLACK)));
    browser.click("#open-share");
    browser.click("#copy-command");
    let commands = browser.evaluate("$('#copied').value");
    let command = commands.as_str().unwrap().lines().next().unwrap();
    let command = command.replacen("zeroset", env!("CARGO_BIN_EXE_zeroset"), 1) + " --json";
    let output =
        Command::new("sh").args(["-c", &command]).current_dir(&browser.shell.0).output().unwrap();
    assert!(serde_json::from_slice::<Value>(&output.stdout).unwrap()["black"].as_u64() > Some(200));
}

#[test]
#[ignore = "needs Chromium: run `make test-browser`"]
fn sin_x_over_x_has_no_red_and_can_be_downloaded() {
    let browser = Browser::open("view", "#row=y=sin(x)/x");
    browser.settle();
    for x in [-2.0, -0.01, 0.01, 1.0_f64] {
        assert_eq!(browser.evaluate(&is_inked_at(x, x.sin() / x, BLUE)), true, "{x}");
    }
    assert_eq!(browser.evaluate(&ink(RED)), 0);
    let svg = String::from_utf8(browser.download("svg")).unwrap();
    assert!(svg.contains("<svg") && svg.contains("stroke=\"#1f6fb4\""), "{svg}");
    assert!(browser.download("png").starts_with(b"\x89PNG"));
    assert!(browser.download("pdf").starts_with(b"%PDF"));

    browser.click("#theme");
    browser.wait_for(&is_inked_at(1.0, 1.0_f64.sin(), "a > 200 && b > 230"));
    browser.screenshot("viewer-dark");
}

#[test]
#[ignore = "needs Chromium: run `make test-browser`"]
fn a_hard_row_neither_hides_nor_holds_up_an_easy_one() {
    let browser = Browser::open("view", &format!("#row=y=x&row={}", hard_relation()));
    browser.wait_for(&format!("{} > 0 && {}", ink(RED), is_inked_at(-0.7, -0.7, BLUE)));
    browser.type_in(&row(1, "textarea"), "y = -x");
    let is_gone = format!("!({})", is_inked_at(-0.7, -0.7, BLUE));
    browser.wait_for(&format!("{} && {is_gone}", is_inked_at(-0.7, 0.7, BLUE)));
    assert_eq!(browser.evaluate("$('#stage').ariaBusy"), "true");
    browser.click(&row(2, ".delete"));
    browser.settle();
    assert_eq!(browser.evaluate(&ink(RED)), 0);
}

#[test]
#[ignore = "needs Chromium: run `make test-browser`"]
fn a_failed_tile_is_asked_for_again_while_the_old_picture_stays() {
    let browser = Browser::open("view y=1/2", "");
    browser.settle();
    browser.evaluate(
        "((send) => {
            Object.assign(window, { isDown: true, failed: [] });
            window.fetch = (route, options) => {
                if (route !== 'api/tile' || !isDown) return send(route, options);
                return failed.push(options.body) % 2 ? Promise.reject(new TypeError()) : Promise.resolve(new Response('', { status: 500 }));
            };
        })(fetch.bind(window))",
    );
    // One key, since a faulty text between two would rightly clear the picture.
    browser.press(&row(1, "textarea"), "0");
    browser.wait_for("failed.length > 2 && failed[2] === failed[0] && $('#status').textContent.includes('Trying again')");
    assert_eq!(browser.evaluate(&is_inked_at(1.0, 0.5, BLUE)), true);
    browser.evaluate("isDown = false");
    browser.wait_for(&is_inked_at(1.0, 0.05, BLUE));
    browser.settle();
    assert_eq!(browser.evaluate(&is_inked_at(1.0, 0.5, BLUE)), false);
    assert_eq!(browser.evaluate("$('#status').textContent"), "");
}

#[test]
#[ignore = "needs Chromium: run `make test-browser`"]
fn a_surface_turns_and_its_mesh_can_be_downloaded() {
    // A disc, seen nearly edge on.
    let browser = Browser::open("view", "#row=z=0&turn=0,10");
    let share = format!(
        "{} / Math.min($('#surface').width, $('#surface').height) ** 2",
        count_in("#surface", "0, 0, width, height", "a > 128")
    );
    browser.wait_for(&format!("(share => 0.05 < share && share < 0.2)({share})"));
    let drag = [
        json!({ "type": "pointerDown", "button": 0 }),
        json!({ "type": "pointerMove", "origin": "pointer", "x": -50, "y": 150 }),
        json!({ "type": "pointerUp", "button": 0 }),
    ];
    browser.point_at("#space", &drag);
    browser.wait_for(&format!("location.hash.includes('turn=20,70') && {share} > 0.5"));
    browser.screenshot("viewer-surface");
    browser.press("#space", &DOWN.repeat(3));
    browser.wait_for(&format!("location.hash.includes('turn=20,10') && {share} < 0.2"));

    let stl = browser.download("stl");
    let triangles = u32::from_le_bytes(stl[80..84].try_into().unwrap()) as usize;
    assert!(triangles > 100 && stl.len() == 84 + 50 * triangles);
}

#[test]
#[ignore = "needs Chromium: run `make test-browser`"]
fn text_from_the_address_stays_text() {
    let markup = "%3Cimg%20src=x%20onerror=alert(1)%3E";
    let browser = Browser::open("view", &format!("#row=y={markup}"));
    browser.wait_for(
        "$('.fault mark')?.textContent === '<' && $('.row textarea').value.includes('<img src')",
    );
    assert_eq!(browser.evaluate("$('img')"), Value::Null);
    for (fragment, cause) in [
        (format!("#row=x&color={markup}"), "color="),
        ("#%3Cimg%3E&x=1".into(), "not understood"),
        ("#row=y=x%2".into(), "cut short"),
        ("#span=0".into(), "span=0"),
        ("#x=1e999".into(), "x=1e999"),
        (format!("#y={}", "9".repeat(100_000)), "y=999"),
        ("#row=a=1&range=1,1".into(), "range="),
        ("#turn=0,1/0".into(), "turn="),
        (format!("#{}", "row=x&".repeat(33)), "over 32 rows"),
    ] {
        browser.visit(&fragment);
        browser.wait_for(&format!("/damaged.*{cause}/.test($('#notice').innerText) && !$('img')"));
    }
    browser.type_in(&row(1, "textarea"), "y = x");
    browser.wait_for(&is_inked_at(1.0, 1.0, BLUE));
    let copied = browser.evaluate(
        "import('/mathml.js').then(({ typeset }) => typeset('<math><mi onclick=\"f()\">x</mi><script>f()</script></math>')[0].outerHTML)",
    );
    assert_eq!(copied, "<math><mi>x</mi></math>");
}
