// Node-RED on loopback, with no editor, no telemetry and no check for updates.
const net = require("node:net");

// Its MQTT nodes have no setting for TCP_NODELAY, which the other two have.
const connect = net.createConnection;
net.createConnection = (...options) => connect(...options).setNoDelay();

module.exports = {
  uiHost: "127.0.0.1",
  httpAdminRoot: false,
  disableEditor: true,
  telemetry: { enabled: false, updateNotification: false },
  externalModules: { autoInstall: false, palette: { allowInstall: false }, modules: { allowInstall: false } },
  flowFile: "flows.json",
  credentialSecret: false,
  logging: { console: { level: "warn" } },
};
