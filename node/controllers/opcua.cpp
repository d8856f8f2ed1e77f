#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "node/controllers/program_link.h"
#include "node/http/url.h"
#include "node/system/embedded_files.h"
#include "node/system/temporary_directory.h"
#include "shop/text.h"

// The settings of the OPC UA bridge, which is deploy/opcua_bridge.py.

namespace takt::controllers {
namespace {

/// The first is the program, and the others are its modules.
constexpr std::array kBridgeFiles{"opcua_bridge.py", "opcua_connection.py", "opcua_nodes.py",
                                  "opcua_output.py", "opcua_session.py"};
/// How long the bridge has to close its session.
constexpr Duration kBridgeGrace = kSecond * 2;

constexpr std::array kRequiredNodes{"takt_heartbeat", "command", "heartbeat", "started",
                                    "done",           "failed",  "state"};
constexpr std::array kOptionalNodes{"order",          "operation",      "family",
                                    "attempt",        "seconds",        "setup_seconds",
                                    "seen_heartbeat", "max_age_seconds"};

/// Whether `id` is a node id in the string form of OPC UA, part 6.
bool is_node_id(std::string_view id) {
  const auto is_number = [](std::string_view text, std::int64_t max) {
    const std::int64_t number = parse_integer(trim(text)).value_or(-1);
    return number >= 0 && number <= max;
  };
  bool is_valid = true;
  while (!id.empty()) {
    const std::size_t equals = id.find('=');
    if (equals == std::string_view::npos) return false;
    const std::string_view key = trim(id.substr(0, equals));
    id.remove_prefix(equals + 1);
    if (key == "s" || key == "g" || key == "b") return is_valid && !id.empty();
    const std::string_view value = id.substr(0, id.find(';'));
    if (key == "i") return is_valid && is_number(value, UINT32_MAX);
    is_valid =
        is_valid && (key == "nsu" ? !value.empty() : key == "ns" && is_number(value, UINT16_MAX));
    id.remove_prefix(std::min(id.size(), value.size() + 1));
  }
  return false;
}

/// Checks the id of each node, and returns that of the node `command`.
std::string read_node_ids(KindInput& input) {
  const std::string prefix = input.text("prefix", "ns=2;s=Takt.");
  const auto read = [&](const std::string& name, bool is_required) {
    const std::string key = "node_" + name;
    const bool is_given = input.parameters.find(key) != nullptr;
    std::string id = is_given ? input.text(key) : prefix + name;
    if (is_node_id(id) || (!is_given && !is_required)) return id;
    throw input.error(is_given ? key : "prefix",
                      fmt::format("{} is not a node id; write one as ns=3;s=Mill.{}, "
                                  "nsu=urn:plant;s=Mill.{} or ns=3;i=1042",
                                  quote(id), name, name));
  };
  for (const char* name : kRequiredNodes) read(name, true);
  for (const char* name : kOptionalNodes) read(name, false);
  return read("command", true);
}

/// A password is sent only to a server whose certificate is known.
void read_security(KindInput& input) {
  const auto has = [&](const char* key) { return input.parameters.find(key) != nullptr; };
  const bool has_user = has("username") || has("password_file");
  const std::array files{"certificate_file", "key_file", "server_certificate_file"};
  const bool secure = has_user || std::ranges::any_of(files, has);
  for (const char* key : files) input.text(key, secure ? nullptr : "");
  for (const char* key : {"username", "password_file"}) input.text(key, has_user ? nullptr : "");
  has("application_uri");
}

/// Writes the bridge once, and runs it. A test leaves the driver's folder as it is.
class BridgeLauncher {
 public:
  BridgeLauncher(std::string python, Json::Members first_line)
      : python_(std::move(python)), first_line_(std::move(first_line)) {}

  std::unique_ptr<DeviceLink> connect(const LinkContext& context) {
    if (program_.empty()) {
      const NodeDirectory folder =
          context.is_test ? NodeDirectory(temporary_.emplace().path()) : context.directory;
      for (const char* file : kBridgeFiles) folder.write(file, embedded_file(file).value());
      program_ = std::filesystem::absolute(folder.path() / kBridgeFiles.front());
    }
    ProgramSettings settings{{python_, "-B", program_}, first_line_, kBridgeGrace};
    if (context.is_test) {
      settings.first_line.emplace_back("test", true);
      settings.first_line.emplace_back("read_only", context.is_read_only);
    }
    return run_program(settings, context);
  }

 private:
  std::string python_;
  Json::Members first_line_;
  std::optional<TemporaryDirectory> temporary_;
  std::string program_;
};

}  // namespace

DeviceConfig opcua(KindInput& input) {
  const std::optional<Url> url = Url::parse(input.text("url"));
  if (!url || url->scheme != "opc.tcp" || url->port == 0 || url->has_user) {
    throw input.error("url",
                      "write the url as opc.tcp://HOST:PORT, and any password in a password_file");
  }
  read_security(input);
  const std::string command_node = read_node_ids(input);
  const auto bridge =
      std::make_shared<BridgeLauncher>(input.text("python", "python3"), first_line_for(input));
  const auto connect = [bridge](const LinkContext& context) { return bridge->connect(context); };
  return {.connector = Connector{connect, kFirstProgramReportTimeout},
          .claims = {{url->host, url->port,
                      fmt::format("the node '{}'{}", command_node,
                                  url->path.empty() ? "" : " of " + url->path)}}};
}

}  // namespace takt::controllers
