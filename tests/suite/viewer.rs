//! The viewer's server, on the loopback interface.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::command::Shell;
use crate::library::decoded_png;
use crate::support::{ascii, draw, view};

/// A program that serves on a port of 127.0.0.1, and is ended with the test.
pub struct Server {
    pub child: Child,
    pub port: u16,
}

impl Server {
    /// Reads the port from the first line of output that has `marker` before it.
    pub fn announced(mut child: Child, marker: &str) -> Self {
        let mut lines = BufReader::new(child.stdout.as_mut().unwrap()).lines();
        let port = lines
            .find_map(|line| {
                line.unwrap().split_once(marker)?.1.trim_end_matches(['/', '.']).parse().ok()
            })
            .unwrap();
        Self { child, port }
    }

    pub fn viewer(shell: &Shell, arguments: &str) -> Self {
        Self::announced(
            shell.command(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap(),
            "http://127.0.0.1:",
        )
    }

    fn open(&self, request: &[u8]) -> TcpStream {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        // The server may hang up on a request that is too large.
        let _ = stream.write_all(request);
        stream
    }

    /// The status, or 0 if the server hung up; and the body.
    fn exchange(&self, request: &[u8]) -> (u16, Vec<u8>) {
        let mut reader = BufReader::new(self.open(request));
        let head: Vec<String> = reader
            .by_ref()
            .lines()
            .map_while(Result::ok)
            .take_while(|line| !line.is_empty())
            .collect();
        let length = head.iter().find_map(|line| {
            line.to_lowercase().strip_prefix("content-length:")?.trim().parse().ok()
        });
        let mut body = Vec::new();
        let _ = reader.take(length.unwrap_or(0)).read_to_end(&mut body);
        (head.first().map_or(0, |line| line[9..12].parse().unwrap()), body)
    }

    fn request(&self, line: &str, headers: &str, body: &str) -> Vec<u8> {
        let host = if headers.contains("Host:") {
            String::new()
        } else {
            format!("Host: 127.0.0.1:{}\r\n", self.port)
        };
        format!("{line} HTTP/1.1\r\n{host}{headers}Content-Length: {}\r\n\r\n{body}", body.len())
            .into()
    }

    pub fn send(&self, line: &str, headers: &str, body: &str) -> (u16, Vec<u8>) {
        self.exchange(&self.request(line, headers, body))
    }

    pub fn json(&self, line: &str, body: Value) -> Value {
        serde_json::from_slice(&self.send(line, "", &body.to_string()).1).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// Takes far longer to draw than any limit of the viewer.
pub fn hard_relation() -> String {
    format!("c = x + i y; f(w) = w^2 + c; abs({}c{}) < 2", "f(".repeat(30), ")".repeat(30))
}

fn tile(source: &str) -> String {
    json!({ "source": source, "window": "-2,2,-2,2" }).to_string()
}

#[test]
fn only_its_own_page_may_ask_and_no_file_is_read() {
    let shell = Shell::new();
    shell.write("curve.txt", "x = y^2");
    let server = Server::viewer(&shell, "view @curve.txt");
    assert_eq!(server.json("POST /api/start", json!({}))["sources"], json!(["x = y^2"]));
    let status = |line, headers| server.send(line, headers, &tile("x")).0;
    assert_eq!(
        [
            status("GET /", ""),
            status("GET /", "Host: localhost:9\r\nOrigin: http://localhost:9\r\n")
        ],
        [200; 2]
    );
    for headers in [
        "Host: elsewhere.example\r\n",
        "Host: 127.0.0.1.example:80\r\n",
        "Origin: http://elsewhere.example\r\n",
        "Origin: null\r\n",
    ] {
        assert_eq!([status("GET /", headers), status("POST /api/tile", headers)], [403; 2]);
    }
    assert_eq!(
        [status("GET /curve.txt", ""), status("GET /../curve.txt", ""), status("PUT /", "")],
        [404, 404, 405]
    );
    assert!(
        server.json("POST /api/check", json!({ "source": "@curve.txt" }))["fault"]
            .as_str()
            .unwrap()
            .contains("unexpected")
    );
}

#[test]
fn a_burst_of_good_and_bad_requests_leaves_it_answering() {
    let shell = Shell::new();
    let server = Server::viewer(&shell, "view");
    let expected = ascii(&draw("y^2 = x^3 - x", &view("-2,2,-2,2", 272, 272)));
    let good = || {
        let (status, png) = server.send("POST /api/tile", "", &tile("y^2 = x^3 - x"));
        assert!(status == 200 && decoded_png(&png) == expected);
    };
    let one = |kind: usize| match kind {
        0 => assert_eq!(server.send("POST /api/tile", "", &tile("9^9^9^9 +")).0, 400),
        1 => assert_eq!(server.send("POST /api/tile", "", "{\"source\": [").0, 400),
        2 => {
            assert!([413, 0].contains(&server.send("POST /api/check", "", &" ".repeat(3 << 20)).0))
        }
        3 => assert!(
            [431, 0]
                .contains(&server.send("GET /", &format!("X: {}\r\n", "x".repeat(1 << 16)), "").0)
        ),
        4 => assert_eq!(server.exchange(b"\xff\x00 nonsense\r\n\r\n").0, 400),
        // Work that would take long, from a client that leaves at once.
        5 => drop(server.open(&server.request(
            "POST /api/tile",
            "",
            &tile("sin(x y)^2 + cos(x y)^2 = 1"),
        ))),
        6 => drop(
            server
                .open(b"POST /api/tile HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n{"),
        ),
        7 => assert_eq!(server.send("POST /api/features", "", &tile("x")).0, 400),
        _ => good(),
    };
    std::thread::scope(|scope| {
        for client in 0..8 {
            scope.spawn(move || (0..25).for_each(|k| one((client + k) % 10)));
        }
    });
    good();
    #[cfg(target_os = "linux")]
    {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", server.child.id())).unwrap();
        let peak = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<u64>().ok()
        });
        assert!(peak.unwrap() < 150_000, "{peak:?} kB");
    }
}

#[test]
fn the_page_starts_with_text_that_the_viewer_can_read() {
    let shell = Shell::new();
    let server = Server::viewer(&shell, "view v=a*u --vars u,v --set a=2");
    assert_eq!(server.json("POST /api/start", json!({}))["sources"], json!(["v=a*u"]));
    let server = Server::viewer(&shell, "view y=a*x+b a=2");
    assert_eq!(server.json("POST /api/start", json!({}))["sources"], json!(["y=a*x+b", "a=2"]));
    shell.write("curve", "y = x");
    shell.fails("view curve", 2, "write @curve");
    shell.fails("view y=x y=x+", 2, "curve 1");
}

#[test]
fn rows_define_names_for_each_other() {
    let shell = Shell::new();
    let server = Server::viewer(&shell, "view");
    let outline = |row: &Value| {
        let list = |field: &Value| field.as_array().cloned().unwrap_or_default();
        let text = |field: &Value| field.as_str().unwrap().to_owned();
        if !list(&row["free"]).is_empty() {
            format!("lacks {}", String::from_iter(list(&row["free"]).iter().map(text)))
        } else if row["fault"].is_string() {
            format!("fault at {}", row["at"])
        } else if row["kind"].is_string() {
            let set = list(&row["formula"]["set"]);
            let values = set.iter().map(|pair| format!(" [{}={}]", text(&pair[0]), text(&pair[1])));
            let source = text(&row["formula"]["source"]);
            format!("{}: {source}{}", text(&row["kind"]), String::from_iter(values))
        } else {
            let role = if row["value"].is_string() { "slider" } else { "defines" };
            format!("{role} {}", text(&row["defines"]))
        }
    };
    let sheets: &[&[(&str, &str)]] = &[
        &[("y^2 = x^3 + a x + b", "lacks ab"), ("y = t x", "lacks t"), ("y = kmx", "lacks km")],
        &[
            ("-y = f(x) + b", "curve: b = 2a; f(u) = a u^2 # note\n; -y = f(x) + b [a=0.1]"),
            ("b = 2a", "defines b"),
            ("f(u) = a u^2 # note", "defines f"),
            ("a = 0.1", "slider a"),
            ("y = tan(x)", "curve: y = tan(x)"),
            ("y = acos(x)", "fault at null"),
            ("ax = y", "curve: ax = y [a=0.1]"),
            ("a = 3", "fault at null"),
        ],
        &[
            ("x = 2", "curve: x = 2"),
            ("y = 2", "curve: y = 2"),
            ("xy = 1", "curve: xy = 1"),
            ("sin(x) = y", "curve: sin(x) = y"),
            ("r = 1", "curve: r = 1"),
            ("z = 1", "surface: z = 1"),
            ("g(x) = x^2", "curve: g(x) = x^2"),
        ],
        &[
            ("r = 2", "slider r"),
            ("x^2 + y^2 = r^2", "curve: x^2 + y^2 = r^2 [r=2]"),
            ("r = cos(theta)", "curve: r = cos(theta)"),
        ],
        &[("d = 1", "curve: d = x^2 + y^2; d = 1"), ("d = x^2 + y^2", "defines d")],
        &[("z = x + i y", "defines z"), ("|z| = 1", "curve: z = x + i y; |z| = 1")],
        &[("e = 0.5", "slider e"), ("y = e x", "curve: y = e x [e=0.5]")],
        &[("E = 2", "slider E"), ("y^2 - cos(x) = E", "curve: y^2 - cos(x) = E [E=2]")],
        &[
            ("r = 2", "slider r"),
            ("d = r^2", "defines d"),
            ("x^2 + y^2 = d", "curve: d = r^2; x^2 + y^2 = d [r=2]"),
        ],
        &[("a = b", "fault at null"), ("b = a", "fault at null"), ("y = a", "fault at null")],
        &[("f(x) = (x", "fault at 9"), ("y = f(x))", "fault at null"), ("y = x", "curve: y = x")],
        &[("é = x^2", "defines é"), ("y = é + sine(x)", "fault at 8")],
        // Joined, the cube root would become Mathematica's, and lose half of its graph.
        &[("c = x^(1/3)", "defines c"), ("y = c + Sin[x]", "fault at null")],
    ];
    for sheet in sheets {
        let (rows, expected): (Vec<&str>, Vec<&str>) = sheet.iter().copied().unzip();
        let answer = server.json("POST /api/read", json!({ "rows": rows }));
        assert_eq!(
            Vec::from_iter(answer["rows"].as_array().unwrap().iter().map(outline)),
            expected
        );
        assert!(!answer.to_string().contains("--"), "{answer}");
    }
}

#[test]
fn points_are_named_and_have_digits_to_zoom_into() {
    let shell = Shell::new();
    let server = Server::viewer(&shell, "view");
    let ask = |route: &str, mut request: Value| {
        (request["window"], request["size"]) = (json!("-2,2,-2,2"), json!([64, 64]));
        server.json(&format!("POST /api/{route}"), request)
    };
    let crossings = |a: &str, b: &str| {
        ask("crossings", json!({ "curves": [{ "source": a }, { "source": b }] }))
    };
    let fixed_point = crossings("y = cos(x)", "y = x")["points"][0]["at"][0].take();
    let digits = "0.73908513321516064165531208767387340401341175890075";
    assert!(fixed_point.as_str().unwrap().starts_with(digits), "{fixed_point}");
    assert_ne!(crossings("y = sin(x)^2 + cos(x)^2", "y = 1")["undecided"][0], Value::Null);
    assert_eq!(crossings("y < x", "y = 1")["is_unsupported"], true);

    let shape = ask("shape", json!({ "source": "y^2 = x^3 + x^2" }));
    assert_eq!(shape["points"][0], json!({ "name": "node", "at": ["0", "0"] }));
    assert_eq!(shape["arcs"].as_array().unwrap().len(), 4);
    let listed = ask("features", json!({ "sources": ["x^2 + y^2 = 1", "y = 0"] }));
    assert_eq!(listed["groups"][0]["places"][0]["name"], "crossing (-1, 0)");
}

#[test]
fn each_route_has_its_bounds() {
    let shell = Shell::new();
    let server = Server::viewer(&shell, "view");
    let layer = json!({ "source": "x = y", "color": "blue" });
    let flat = json!({
        "source": "x = y", "rows": ["x = y"], "layers": [layer], "curves": [layer],
        "window": "-2,2,-2,2", "size": [99, 99], "format": "svg",
    });
    let solid = |size: Value| {
        json!({
            "layers": [layer], "window": "-2,2,-2,2,-2,2", "size": size, "direction": [1, 2, 3], "format": "stl",
        })
    };
    let (picture, mesh) = (solid(json!([8, 8])), solid(json!([4, 4, 4])));
    for (route, good, field, excess) in [
        ("read", &flat, "rows", json!(vec!["x"; 33])),
        ("tile", &flat, "size", json!([2049, 1])),
        ("tile", &flat, "set", json!(vec![["a", "1"]; 33])),
        ("figure", &flat, "size", json!([1, 4097])),
        ("figure", &flat, "layers", json!(vec![&layer; 33])),
        ("figure", &flat, "format", json!("html")),
        ("crossings", &flat, "curves", json!(vec![&layer; 3])),
        ("shape", &flat, "window", json!("1, 1 + 1e-2000, 0, 1")),
        ("picture", &picture, "size", json!([2049, 1])),
        ("picture", &picture, "direction", json!([0, 0, 0])),
        ("mesh", &mesh, "size", json!([4, 4, 129])),
        ("mesh", &mesh, "format", json!("../mesh.stl")),
    ] {
        let status =
            |body: &Value| server.send(&format!("POST /api/{route}"), "", &body.to_string()).0;
        let mut bad = good.clone();
        bad[field] = excess;
        assert_eq!([status(good), status(&bad)], [200, 400], "{route} {field}");
    }
}

#[test]
fn hard_requests_hold_up_no_brief_one_and_stop_when_they_are_dropped() {
    let shell = Shell::new();
    let server = Server::viewer(&shell, "view --threads 1");
    let hard = json!({ "source": hard_relation(), "window": "-2,1,-1,1", "size": [2048, 2048] });
    let start_hard = || server.open(&server.request("POST /api/tile", "", &hard.to_string()));
    let ask_easy = |milliseconds: u32| {
        let request = json!({ "source": "x = y", "window": "0,1,0,1", "size": [8, 8], "milliseconds": milliseconds });
        assert_eq!(server.send("POST /api/tile", "", &request.to_string()).0, 200);
    };
    // The first would be the first to run out of time, and the others take the remaining long slots.
    let first = start_hard();
    ask_easy(1000);
    let others = [start_hard(), start_hard()];
    ask_easy(1000);
    drop(others);
    ask_easy(10_000);
    first.set_nonblocking(true).unwrap();
    assert_eq!(first.peek(&mut [0]).unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
}
