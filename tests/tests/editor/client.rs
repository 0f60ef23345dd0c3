//! As much of an editor as the tests need.

use lsp_server::{Message, Notification, Request};
use rmenhir_tests::{Scratch, tool};
use serde_json::{Value, json};
use std::collections::{BTreeMap, VecDeque};
use std::io::BufReader;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// A folder whose name has to be escaped in a URI.
const FOLDER: (&str, &str) = ("my spécs", "my%20sp%C3%A9cs");

pub struct Client {
    scratch: Scratch,
    server: Child,
    inbox: Receiver<Message>,
    published: VecDeque<Value>,
    /// The text of each file, and its version if it is open.
    files: BTreeMap<String, (String, i32)>,
    pub capabilities: Value,
    requests: i32,
}

impl Client {
    pub fn new(files: &[(&str, &str)]) -> Client {
        Client::with(files, json!({}))
    }

    pub fn with(files: &[(&str, &str)], capabilities: Value) -> Client {
        let mut command = Command::new(tool("rmenhir"));
        let mut server =
            command.arg("--lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, inbox)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut output).ok()?)
                .try_for_each(|it| sender.send(it).ok())
        });
        let (scratch, published, texts, requests) = Default::default();
        let mut client = Client {
            scratch,
            server,
            inbox,
            published,
            files: texts,
            capabilities: Value::Null,
            requests,
        };
        files.iter().for_each(|(name, text)| client.save(name, text));
        client.capabilities = client
            .request("initialize", json!({ "capabilities": capabilities }))
            .unwrap()["capabilities"]
            .take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn save(&mut self, name: &str, text: &str) {
        self.scratch.write(&format!("{}/{name}", FOLDER.0), text);
        self.files.entry(name.into()).or_default().0 = text.into();
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}/{name}", self.scratch.path(FOLDER.1).display())
    }

    pub fn text(&self, name: &str) -> &str {
        &self.files[name].0
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    fn receive(&mut self) -> Option<lsp_server::Response> {
        match self.inbox.recv_timeout(Duration::from_secs(60)).expect("the server answers") {
            Message::Response(response) => return Some(response),
            Message::Notification(notification) => self.published.push_back(notification.params),
            Message::Request(request) => panic!("{request:?}"),
        }
        None
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.requests += 1;
        let request = Request::new(self.requests.into(), method.into(), params);
        Message::from(request).write(self.server.stdin.as_mut().unwrap()).unwrap();
        let response = std::iter::repeat_with(|| self.receive()).flatten().next().unwrap();
        assert_eq!(response.id, self.requests.into());
        response.response_result.map_err(|error| error.message)
    }

    pub fn open(&mut self, name: &str) -> &mut Self {
        self.files.get_mut(name).unwrap().1 = 1;
        let item = json!({ "uri": self.uri(name), "languageId": "", "version": 1, "text": self.text(name) });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
        self
    }

    pub fn close(&mut self, name: &str) {
        self.files.get_mut(name).unwrap().1 = 0;
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Replaces the first `old`, as an edit of that range.
    pub fn replace(&mut self, name: &str, old: &str, new: &str) -> &mut Self {
        let start = self.text(name).find(old).unwrap();
        let range = json!({ "start": self.position(name, start), "end": self.position(name, start + old.len()) });
        let (uri, (text, version)) = (self.uri(name), self.files.get_mut(name).unwrap());
        text.replace_range(start..start + old.len(), new);
        *version += 1;
        let changes = json!([{ "range": range, "text": new }]);
        let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
        self
    }

    /// The next diagnostics of a file that are for its present text.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let (uri, version) = (self.uri(name), self.files[name].1);
        loop {
            let is_wanted = |it: &Value| {
                it["uri"] == *uri && it["version"].as_i64().unwrap_or(0) == i64::from(version)
            };
            if let Some(index) = self.published.iter().position(is_wanted) {
                return self.published.remove(index).unwrap()["diagnostics"]
                    .as_array()
                    .unwrap()
                    .clone();
            }
            assert!(self.receive().is_none());
        }
    }

    /// The first line of each.
    pub fn titles(&mut self, name: &str) -> Vec<String> {
        self.diagnostics(name)
            .iter()
            .map(|it| it["message"].as_str().unwrap().lines().next().unwrap().into())
            .collect()
    }

    fn position(&self, name: &str, offset: usize) -> Value {
        let before = &self.text(name)[..offset];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        json!({ "line": before.matches('\n').count(), "character": column })
    }

    /// Asks at the `^` of `place`, which is otherwise a piece of the file.
    pub fn ask_with(
        &mut self,
        method: &str,
        name: &str,
        place: &str,
        mut params: Value,
    ) -> Result<Value, String> {
        let offset =
            self.text(name).find(&place.replace('^', "")).expect(place) + place.find('^').unwrap();
        let position = self.position(name, offset);
        params["textDocument"] = json!({ "uri": self.uri(name) });
        params["range"] = json!({ "start": position, "end": position });
        params["position"] = position;
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn ask(&mut self, method: &str, name: &str, place: &str) -> Value {
        let context = json!({ "context": { "diagnostics": [], "includeDeclaration": true } });
        self.ask_with(method, name, place, context).unwrap()
    }

    fn bytes(&self, name: &str, range: &Value) -> std::ops::Range<usize> {
        let text = self.text(name);
        let offset = |position: &Value| {
            let mut offsets = (0..=text.len()).filter(|&it| text.is_char_boundary(it));
            offsets.find(|&it| self.position(name, it) == *position).unwrap()
        };
        offset(&range["start"])..offset(&range["end"])
    }

    pub fn quote(&self, name: &str, range: &Value) -> &str {
        &self.text(name)[self.bytes(name, range)]
    }

    /// `file:line text` for each location.
    pub fn places(&mut self, method: &str, name: &str, place: &str) -> Vec<String> {
        let show = |client: &Client, location: &Value| {
            let name = location["uri"].as_str().unwrap().strip_prefix(&client.uri("")).unwrap();
            let line = location["range"]["start"]["line"].as_u64().unwrap() + 1;
            format!("{name}:{line} {}", client.quote(name, &location["range"]))
        };
        self.ask(method, name, place).as_array().unwrap().iter().map(|it| show(self, it)).collect()
    }

    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let name = uri.strip_prefix(&self.uri("")).unwrap();
            let old = self.text(name).to_owned();
            let mut new = old.clone();
            for edit in edits.as_array().unwrap().iter().rev() {
                new.replace_range(
                    self.bytes(name, &edit["range"]),
                    edit["newText"].as_str().unwrap(),
                );
            }
            match self.files[name].1 {
                0 => self.save(name, &new),
                _ => _ = self.replace(name, &old, &new),
            }
        }
    }

    pub fn rename(&mut self, name: &str, place: &str, new: &str) -> Result<(), String> {
        self.ask_with("rename", name, place, json!({ "newName": new }))
            .map(|edit| self.apply(&edit))
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
