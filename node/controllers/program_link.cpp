#include "node/controllers/program_link.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <nlohmann/json.hpp>
#include <system_error>

#include "node/system/spawn.h"
#include "shop/text.h"

namespace takt::controllers {
namespace {

constexpr int kWaitMilliseconds = 20;
constexpr std::size_t kMaxReportBytes = 4096;

/// Reads a line such as {"result": "error", "subject": "node", "text": "..."}.
std::optional<Finding> parse_finding(std::string_view line) {
  const nlohmann::json json = nlohmann::json::parse(line, nullptr, false);
  const auto text = [&](const char* key) {
    const auto value = json.find(key);
    return value != json.end() && value->is_string() ? value->get<std::string>() : "";
  };
  if (json.contains("started") || text("text").empty()) return std::nullopt;
  using Result = Finding::Result;
  const std::string result = text("result");
  return Finding{result == "ok"     ? Result::ok
                 : result == "note" ? Result::note
                                    : Result::error,
                 text("subject").empty() ? "program" : text("subject"), text("text")};
}

class ProgramLink final : public DeviceLink {
 public:
  ProgramLink(const ProgramSettings& settings, const LinkContext& context)
      : name_(quote(settings.command.front())),
        grace_(settings.grace),
        report_(context.report),
        is_test_(context.is_test) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
      throw LinkError("program", "cannot start " + name_ + ": too many files are open");
    socket_ = ends[0];
    try {
      child_ = spawn_process(settings.command, name_,
                             {.input_and_output = ends[1],
                              .directory = context.directory.path(),
                              .searches_path = true,
                              .unblocks_signals = true,
                              .has_own_group = true});
    } catch (const std::system_error& error) {
      for (const int end : ends) close(end);
      throw LinkError("program", error.what());
    }
    close(ends[1]);
    write_line(settings.first_line);
  }

  /// The whole group is killed, because a script may leave the real work to a child of its own.
  ~ProgramLink() override {
    if (grace_ > Duration()) {
      shutdown(socket_, SHUT_WR);
      pollfd closed{socket_, POLLRDHUP};
      ::poll(&closed, 1, static_cast<int>(grace_ / kMillisecond));
    }
    kill(-child_, SIGKILL);
    kill(child_, SIGKILL);  // It may have left the group.
    waitpid(child_, nullptr, 0);
    close(socket_);
  }

  std::optional<Reading> poll() override {
    pollfd waiting{socket_, POLLIN};
    if (::poll(&waiting, 1, kWaitMilliseconds) <= 0) return std::nullopt;
    std::array<char, kMaxReportBytes> bytes{};
    const ssize_t count = read(socket_, bytes.data(), bytes.size());
    if (count <= 0) throw failure("has ended");
    unread_.append(bytes.data(), count);
    std::optional<Reading> reading;
    for (std::size_t end = unread_.find('\n'); end != std::string::npos; end = unread_.find('\n')) {
      const std::string_view line = std::string_view(unread_).substr(0, end);
      if (const std::optional<Finding> finding = parse_finding(line); !finding) {
        reading = Reading::parse(line);
        error_.reset();
      } else {
        const bool is_error = finding->result == Finding::Result::error;
        if (is_error) error_ = finding;
        if (!is_error || is_test_) report_(*finding);  // A driver reports its errors as a problem.
      }
      unread_.erase(0, end + 1);
    }
    if (unread_.size() > kMaxReportBytes)
      throw LinkError("program", name_ + " wrote a line that is too long");
    return reading;
  }

  LinkError silence() const override { return failure("writes no report"); }

  bool send(const Command& command) override {
    Json::Members members = command.members();
    if (command.age_limit)
      members.emplace_back("send_by", Json::time(command.send_by, TimeUnit::second));
    write_line(members);
    return true;
  }

 private:
  /// The program's own explanation is preferred.
  LinkError failure(const std::string& what) const {
    return error_ ? LinkError(error_->subject, error_->text)
                  : LinkError("program", name_ + " " + what);
  }

  /// Errors are ignored. A lost line shows later as silence, or as a command that the device does
  /// not know.
  void write_line(const Json::Members& members) const {
    const std::string line = Json::object(members).document();
    ::send(socket_, line.data(), line.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
  }

  std::string name_;
  Duration grace_;
  ReportFinding report_;
  bool is_test_;
  int socket_ = -1;
  pid_t child_ = 0;
  std::string unread_;
  std::optional<Finding> error_;  ///< The last one, unless a report has followed it.
};

}  // namespace

Json::Members first_line_for(const KindInput& input) {
  Json::Members members{{"machine", input.machine},
                        {"timeout", Json::duration(input.timeout, TimeUnit::second)}};
  for (const Parameter& parameter : input.parameters.spec().parameters) {
    if (parameter.key != "timeout") members.emplace_back(parameter.key, parameter.value);
  }
  return members;
}

std::unique_ptr<DeviceLink> run_program(const ProgramSettings& settings,
                                        const LinkContext& context) {
  return std::make_unique<ProgramLink>(settings, context);
}

}  // namespace takt::controllers
