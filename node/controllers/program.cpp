#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <system_error>

#include "formats/json.h"
#include "node/controllers/kinds.h"
#include "node/controllers/polled_device.h"
#include "node/system/embedded_files.h"
#include "node/system/spawn.h"
#include "shop/text.h"

namespace takt::controllers {
namespace {

/// How long a new child process has to write its first report.
constexpr Duration kFirstProgramReportTimeout = kSecond * 30;
constexpr int kWaitMilliseconds = 20;
constexpr std::size_t kMaxReportBytes = 4096;
constexpr const char* kBridgeFile = "opcua_bridge.py";

/// A child process that runs in the driver's node directory. It reads its settings and then
/// commands from standard input, and writes reports to standard output. Each is one line of JSON.
/// It should exit when its input ends.
class ProgramLink final : public DeviceLink {
 public:
  ProgramLink(std::vector<std::string> command, const std::string& settings,
              const NodeDirectory& node_directory)
      : name_(command.front()) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
      const int error = errno;
      throw std::system_error(error, std::generic_category(), "cannot start " + quote(name_));
    }
    socket_ = ends[0];
    try {
      child_ = spawn_process(
          std::move(command), quote(name_),
          {.input_and_output = ends[1], .directory = node_directory.path(), .searches_path = true});
    } catch (...) {
      for (const int end : ends) close(end);
      throw;
    }
    close(ends[1]);
    write_line(settings);
  }

  ~ProgramLink() override {
    kill(child_, SIGKILL);
    waitpid(child_, nullptr, 0);
    close(socket_);
  }

  std::optional<Reading> poll() override {
    pollfd waiting{socket_, POLLIN};
    if (::poll(&waiting, 1, kWaitMilliseconds) <= 0) return std::nullopt;
    std::array<char, kMaxReportBytes> bytes{};
    const ssize_t count = read(socket_, bytes.data(), bytes.size());
    if (count <= 0) throw std::runtime_error(quote(name_) + " has ended");
    unread_.append(bytes.data(), count);
    std::optional<Reading> reading;
    for (std::size_t end = unread_.find('\n'); end != std::string::npos; end = unread_.find('\n')) {
      reading = Reading::parse(std::string_view(unread_).substr(0, end));
      unread_.erase(0, end + 1);
    }
    if (unread_.size() > kMaxReportBytes)
      throw std::runtime_error(quote(name_) + " wrote a line that is too long");
    return reading;
  }

  void send(const Command& command) override { write_line(command.json()); }

 private:
  /// Errors are ignored. A lost line shows later as silence, or as a command that the device does
  /// not know.
  void write_line(const std::string& json) const {
    const std::string line = json + "\n";
    ::send(socket_, line.data(), line.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
  }

  std::string name_;
  int socket_ = -1;
  pid_t child_ = 0;
  std::string unread_;
};

std::unique_ptr<Device> run_program(const std::vector<std::string>& command, const RuleSpec& spec,
                                    const DeviceServices& services) {
  Json::Members settings{{"machine", services.machine},
                         {"timeout", Json::duration(services.timeout, TimeUnit::second)}};
  for (const Parameter& parameter : spec.parameters) {
    if (parameter.key != "timeout") settings.emplace_back(parameter.key, parameter.value);
  }
  return poll_on_thread(
      services, kFirstProgramReportTimeout,
      [command, line = Json::object(settings).text(), node_directory = *services.node_directory] {
        return std::make_unique<ProgramLink>(command, line, node_directory);
      });
}

}  // namespace

OpenDevice program(ParameterReader& parameters) {
  for (const Parameter& parameter : parameters.spec().parameters) parameters.find(parameter.key);
  return [command = text_of(parameters, "command"), spec = parameters.spec()](
             const DeviceServices& services) { return run_program({command}, spec, services); };
}

OpenDevice opcua(ParameterReader& parameters) {
  const std::string url = text_of(parameters, "url");
  if (!url.starts_with("opc.tcp://") || url.find('@') != std::string::npos) {
    throw InputError(parameters.find("url")->location,
                     "write the url as opc.tcp://HOST:PORT, and any password in a password_file");
  }
  // A password is sent only to a server whose certificate is known.
  const bool has_user =
      parameters.find("username") != nullptr || parameters.find("password_file") != nullptr;
  const std::array security{"certificate_file", "key_file", "server_certificate_file"};
  const bool secure = has_user || std::ranges::any_of(security, [&](const char* key) {
                        return parameters.find(key) != nullptr;
                      });
  for (const char* key : security) text_of(parameters, key, secure ? nullptr : "");
  for (const char* key : {"username", "password_file"})
    text_of(parameters, key, has_user ? nullptr : "");
  for (const char* key : {"prefix", "application_uri"}) parameters.find(key);
  for (const char* node :
       {"takt_heartbeat", "command", "order", "operation", "family", "attempt", "setup_seconds",
        "seconds", "heartbeat", "started", "done", "failed", "state"}) {
    parameters.find(fmt::format("node_{}", node));
  }
  return [python = text_of(parameters, "python", "python3"),
          spec = parameters.spec()](const DeviceServices& services) {
    services.node_directory->write(kBridgeFile, embedded_file(kBridgeFile).value());
    return run_program({python, kBridgeFile}, spec, services);
  };
}

}  // namespace takt::controllers
