const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = (context) => {
  const command = workspace.getConfiguration("rmenhir").get("path");
  // The server finds a grammar's files and options in these.
  const fileEvents = workspace.createFileSystemWatcher("**/{*.mly,*.mll,*.messages,build.rs,dune}");
  const documentSelector = ["rmenhir", "rlex", "rmenhir-messages"].flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  context.subscriptions.push(fileEvents);
  client = new LanguageClient("rmenhir", { command, args: ["--lsp"] }, { documentSelector, synchronize: { fileEvents } });
  return client.start();
};

exports.deactivate = () => client?.stop();
