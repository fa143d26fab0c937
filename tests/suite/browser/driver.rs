//! A viewer with its page open in headless Chromium, driven through WebDriver.

use std::process::{Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::{Value, json};

use crate::command::Shell;
use crate::viewer::Server;

/// Several browsers at once would starve a small machine.
static TURN: Mutex<()> = Mutex::new(());

pub struct Browser {
    driver: Server,
    session: String,
    viewer: Server,
    /// Downloads go to its folder.
    pub shell: Shell,
    _turn: MutexGuard<'static, ()>,
}

/// Polls for up to two minutes.
fn eventually(holds: impl Fn() -> bool) -> bool {
    (0..2400).any(|_| {
        holds() || {
            std::thread::sleep(Duration::from_millis(50));
            false
        }
    })
}

impl Browser {
    /// `arguments` are the command's, and `fragment` ends the page's address.
    pub fn open(arguments: &str, fragment: &str) -> Self {
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let shell = Shell::new();
        let viewer = Server::viewer(&shell, arguments);
        let child = Command::new("chromedriver")
            .arg("--port=0")
            .stdout(Stdio::piped())
            .spawn()
            .expect("no chromedriver");
        let driver = Server::announced(child, "successfully on port ");
        let mut flags = vec![
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--window-size=900,640",
        ];
        flags.extend([
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ]);
        // Chromium does not start as root with its sandbox.
        flags.extend(
            (Command::new("id").arg("-u").output().unwrap().stdout == b"0\n")
                .then_some("--no-sandbox"),
        );
        let options =
            json!({ "args": flags, "prefs": { "download.default_directory": shell.0.path() } });
        let answer = driver.json(
            "POST /session",
            json!({ "capabilities": { "alwaysMatch": { "goog:chromeOptions": options } } }),
        );
        let session =
            answer["value"]["sessionId"].as_str().unwrap_or_else(|| panic!("{answer}")).into();
        let browser = Self { driver, session, viewer, shell, _turn };
        browser.visit(fragment);
        browser
    }

    pub fn visit(&self, fragment: &str) {
        self.command(
            "url",
            json!({ "url": format!("http://127.0.0.1:{}/{fragment}", self.viewer.port) }),
        );
        self.wait_for("$('.row')");
    }

    pub fn command(&self, path: &str, body: Value) -> Value {
        let value =
            self.driver.json(&format!("POST /session/{}/{path}", self.session), body)["value"]
                .take();
        assert!(value.get("error").is_none(), "{path}: {value}");
        value
    }

    pub fn evaluate(&self, expression: &str) -> Value {
        self.command("execute/sync", json!({ "script": format!("const $ = s => document.querySelector(s); return {expression}"), "args": [] }))
    }

    pub fn wait_for(&self, condition: &str) {
        let holds = || self.evaluate(&format!("Boolean({condition})")) == true;
        assert!(
            eventually(holds),
            "never: {condition}\n{}",
            self.evaluate("document.body.innerText")
        );
    }

    /// Until the rows are read, and their pictures and marks are in.
    pub fn settle(&self) {
        self.wait_for("$('#stage').ariaBusy === 'false'");
    }

    fn on(&self, selector: &str, action: &str, body: Value) {
        self.wait_for(&format!("$('{selector}')"));
        let element =
            self.command("element", json!({ "using": "css selector", "value": selector }));
        let id = element.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.command(&format!("element/{id}/{action}"), body);
    }

    /// Selects all that is there first.
    pub fn type_in(&self, selector: &str, text: &str) {
        self.on(selector, "value", json!({ "text": format!("\u{e009}a\u{e000}{text}") }));
    }

    pub fn press(&self, selector: &str, keys: &str) {
        self.on(selector, "value", json!({ "text": keys }));
    }

    pub fn click(&self, selector: &str) {
        self.on(selector, "click", json!({}));
    }

    /// Does these WebDriver `actions` with a mouse, after moving it to the middle of an element.
    pub fn point_at(&self, selector: &str, actions: &[Value]) {
        let origin = self.evaluate(&format!("$('{selector}')"));
        let start = json!({ "type": "pointerMove", "origin": origin, "x": 0, "y": 0 });
        let actions = [&[start], actions].concat();
        self.command(
            "actions",
            json!({ "actions": [{ "type": "pointer", "id": "mouse", "actions": actions }] }),
        );
    }

    /// Chooses a format in the menu, and gives the file.
    pub fn download(&self, format: &str) -> Vec<u8> {
        self.click("#open-share");
        self.click(&format!("#formats [value=\"{format}\"]"));
        let path = self.shell.0.path().join(format!("zeroset.{format}"));
        let has_arrived = || path.metadata().is_ok_and(|file| file.len() > 0);
        assert!(eventually(has_arrived), "{}", self.evaluate("$('#notice').innerText"));
        std::fs::read(path).unwrap()
    }

    /// For a person to look at.
    pub fn screenshot(&self, name: &str) {
        let (_, answer) =
            self.driver.send(&format!("GET /session/{}/screenshot", self.session), "", "");
        let encoded = serde_json::from_slice::<Value>(&answer).unwrap()["value"].take();
        let png =
            base64::Engine::decode(&base64::prelude::BASE64_STANDARD, encoded.as_str().unwrap())
                .unwrap();
        std::fs::write(format!("{}/{name}.png", env!("CARGO_TARGET_TMPDIR")), png).unwrap();
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.driver.send(&format!("DELETE /session/{}", self.session), "", "");
    }
}
