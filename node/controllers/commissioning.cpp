#include "node/controllers/commissioning.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "shop/text.h"

namespace takt {
namespace {

using Result = Finding::Result;

constexpr auto kResultNames = std::to_array<std::string_view>({"ok", "note", "error"});
/// A test job skips this many ids, so that it cannot pass for a command in the driver's journal.
constexpr CommandId kTestIdGap = 100;

std::string_view name_of(Result result) {
  return kResultNames.at(static_cast<std::size_t>(result));
}

class LinkTest {
 public:
  LinkTest(const Connector& connector, const DeviceTiming& timing, const LinkContext& context,
           ControllerTest& test)
      : timing_(timing), report_(context.report), test_(&test), link_(connector.connect(context)) {}

  void read(Duration first_timeout) {
    const bool has_reading = await_reading(link_time() + first_timeout);
    if (!has_reading) report_error(link_->silence());
    link_->inspect(has_reading);
    if (!has_reading) return;
    // Inspecting takes time, so the first of these may have been waiting.
    for (int reading = 0; reading < 2; ++reading) {
      if (await_reading(link_time() + timing_.timeout)) continue;
      throw LinkError(
          "heartbeat",
          fmt::format("the device has reported, but then gave no sign of life for {} s; "
                      "make it report more often, or raise 'timeout'",
                      timing_.timeout / kSecond));
    }
    report_({Result::ok, "heartbeat", "the device is alive, and reports within the timeout"});
    judge(test_->reading.value());
  }

  void run_job(Duration timeout) {
    const Reading before = test_->reading.value();
    if (!before.is_resting() || before.is_running())
      throw LinkError("job", "the device is not ready, so no test job was sent");
    const CommandId newest = before.started != 0 ? before.started : before.failed;
    Command command{
        .id = before.next_id(static_cast<CommandId>(before.next_id(newest) + kTestIdGap)),
        .order = "TEST",
        .operation = "test",
        .stage = "test",
        .time = kSecond};
    command.issue(link_time(), timing_);
    command.limit_age(before, link_time());
    link_->prepare(command);
    do {
      if (link_time() > command.send_by)
        throw LinkError("job", "the link is too slow or too busy for a command; raise 'timeout'");
    } while (!link_->send(command) && await_reading(command.send_by));
    follow_job(command, link_time() + timeout);
  }

 private:
  bool await_reading(Time deadline) {
    while (link_time() < deadline) {
      if (const std::optional<Reading> reading = link_->poll()) {
        test_->reading = reading;
        return true;
      }
    }
    return false;
  }

  void report_error(const LinkError& error) {
    report_({Result::error, error.subject(), error.what()});
  }

  void judge(const Reading& reading) {
    if (name_of(reading.state).empty()) {
      report_({Result::error, "report",
               fmt::format("PackML has no state {}, so the machine would count as broken; check "
                           "where the state is read from",
                           static_cast<int>(reading.state))});
    } else if (!reading.is_resting() || reading.is_running()) {
      report_({Result::note, "report",
               reading.condition() == Condition::up
                   ? "the machine is busy, so it would get no job now"
                   : "the machine's state counts as a breakdown, so it would get no job now"});
    } else {
      report_({Result::ok, "report", "the machine is ready for a job"});
    }
  }

  void follow_job(const Command& command, Time deadline) {
    bool has_worked = false;
    const auto last = [&] { return test_->reading.value(); };
    while (last().done != command.id && last().failed != command.id &&
           await_reading(last().mentions(command.id) ? deadline : command.expires))
      has_worked = has_worked || last().is_working();
    const std::string job = fmt::format("the test job, command {}", command.id);
    if (last().failed == command.id) throw LinkError("job", "the device has failed " + job);
    if (!last().mentions(command.id))
      throw LinkError("job",
                      "the device has not echoed " + job + "; check where it reads commands");
    if (last().done == command.id) {
      report_({Result::ok, "job", "the device has finished " + job});
    } else if (has_worked) {
      report_({Result::note, "job", "the machine is still running " + job});
    } else {
      throw LinkError(
          "job", fmt::format("the device has echoed {}, but the machine rests in state {}", job,
                             text_of(last().state)));
    }
  }

  DeviceTiming timing_;
  ReportFinding report_;
  ControllerTest* test_;
  std::unique_ptr<DeviceLink> link_;
};

}  // namespace

ControllerTest test_controller(const ControllerConfig& controller, const std::string& machine,
                               const ControllerTestOptions& options) {
  const std::optional<Connector>& connector = controller.device.connector;
  if (options.starts_job && !connector)
    throw InputError({"--start"}, "at a manual station, only a person starts a job");
  ControllerTest test{machine, controller.kind};
  const ReportFinding report = [&test](Finding finding) {
    finding.text = printable_text(finding.text);
    finding.subject = printable_text(finding.subject);
    if (std::ranges::count(test.findings, finding.text, &Finding::text) == 0)
      test.findings.push_back(std::move(finding));
  };
  const LinkContext context{options.directory, report, true, !options.starts_job, options.driver};
  try {
    if (!connector) {
      controller.device.inspect(context);
      return test;
    }
    LinkTest link(*connector, controller.timing, context, test);
    link.read(std::min(connector->first_reading_timeout, options.timeout));
    if (options.starts_job && test.is_ok()) link.run_job(options.timeout);
  } catch (const LinkError& error) {
    report({Result::error, error.subject(), error.what()});
  } catch (const InputError& error) {
    report({Result::error, "report", error.what()});
  } catch (const std::runtime_error& error) {
    report({Result::error, "link", error.what()});
  }
  return test;
}

bool ControllerTest::is_ok() const {
  return std::ranges::count(findings, Result::error, &Finding::result) == 0;
}

std::string ControllerTest::text() const {
  std::string text = fmt::format("Controller of {}: {}\n\n", machine, kind);
  for (const Finding& finding : findings)
    text +=
        fmt::format("{:<5}  {:<11}  {}\n", name_of(finding.result), finding.subject, finding.text);
  if (reading) text += fmt::format("\nThe device reports: {}\n", reading->text());
  return text + (is_ok() ? "\nThe link works.\n" : "\nThe link does not work yet.\n");
}

std::string ControllerTest::json() const {
  const auto finding_json = [](const Finding& finding) {
    return Json::object({{"result", name_of(finding.result)},
                         {"subject", finding.subject},
                         {"text", finding.text}});
  };
  return Json::block(
             {{"machine", machine},
              {"type", kind},
              {"ok", is_ok()},
              {"reading", reading ? Json::object({{"started", reading->started},
                                                  {"done", reading->done},
                                                  {"failed", reading->failed},
                                                  {"state", static_cast<int>(reading->state)}})
                                  : Json()},
              {"findings", Json::array(findings, finding_json)}})
      .document();
}

}  // namespace takt
