#include "node/controllers/driver.h"

#include <fmt/core.h>

#include <utility>

#include "agents/custody/start_guard.h"
#include "formats/scenario/sections.h"
#include "formats/text_file.h"
#include "formats/values.h"
#include "formats/yaml.h"
#include "formats/yaml_writer.h"
#include "node/controllers/handshake.h"
#include "node/controllers/kinds.h"
#include "node/storage/node_environment.h"
#include "node/transport/mesh.h"

namespace takt {
namespace {

constexpr std::string_view kHandshakeRow = "handshake";
constexpr std::chrono::milliseconds kDevicePollInterval{10};

struct DriverSettings {
  LinkTiming timing;
  ControllerConfig controller;
};

DriverSettings read_driver_settings(const NodeEnvironment& environment) {
  const std::string path = environment.node_directory.path() / NodeDirectory::kControllerSettings;
  const DocumentNode root = parse_yaml(decode_text(read_file(path), path), {path, 1});
  const Fields fields(root, "a driver's settings", {"heartbeat", "controller"});
  Scenario shop{.unit = environment.cluster.unit};
  DocumentNode network{.kind = DocumentNode::Kind::map, .children = {fields["heartbeat"]}};
  read_network(network, shop);
  return {link_timing(shop.network.heartbeat),
          read_controller(read_rule_spec(fields["controller"], "type", {}), shop.unit)};
}

class Driver {
 public:
  explicit Driver(const NodeEnvironment& environment)
      : name_(environment.name),
        settings_(read_driver_settings(environment)),
        self_(codec_.address(name_)),
        agent_(Address::of(self_.machine())),
        journal_(environment.node_directory.journal(), name_),
        refusals_(name_),
        authenticator_(loop_, environment.cluster),
        mesh_({&loop_, &environment.cluster, &authenticator_, &codec_, &refusals_},
              environment.keys, settings_.timing,
              [this](const Letter& letter, Time /*arrived*/) { receive(letter); }),
        device_(settings_.controller.open({codec_.names().machines[self_.machine()], &loop_,
                                           &environment.node_directory, &journal_,
                                           settings_.controller.timeout})) {
    journal_.read([&](std::string_view kind, auto /*first*/, std::string_view body) {
      if (kind != kHandshakeRow) return;
      const std::optional<Handshake> stored = Handshake::parse(body);
      if (!stored)
        throw InputError({environment.node_directory.journal()}, "the journal is damaged");
      handshake_ = *stored;
    });
  }

  [[noreturn]] void serve() {
    loop_.every(kDevicePollInterval, [this] { poll_device(); });
    run_as_service(loop_);
  }

 private:
  using Outcome = Handshake::Outcome;

  /// While the device is silent, the driver does not answer. The agent then treats its machine as
  /// broken.
  void receive(const Letter& letter) {
    const auto* start = std::get_if<Start>(&letter.message);
    const auto* query = std::get_if<Query>(&letter.message);
    if (letter.from != agent_ || (query == nullptr && (start == nullptr || !start->label))) {
      refusals_.note("a controller takes only a start or a query, and only from its own agent");
      return;
    }
    const std::optional<Reading> reading = poll_device();
    if (!reading) return;
    if (query != nullptr) {
      State state = handshake_.state(*reading);
      state.token = query->token;
      send_to_agent(state);
    } else if (start_guard_.allows_start(link_time())) {
      accept_start(*start, *reading);
    }
  }

  /// If the start cannot be accepted now, the agent repeats it after its next heartbeat.
  void accept_start(const Start& start, const Reading& reading) {
    const std::optional<Handshake> taken = handshake_.accept_start(start, reading);
    if (!taken || !store(*taken)) return;
    const Label& label = *start.label;
    const Names& names = codec_.names();
    try {
      device_->command({taken->id, label.order_id, label.operation, names.stages[label.stage],
                        label.family ? names.families[label.family] : "", start.attempt,
                        start.setup, start.time});
    } catch (const DiskError& error) {
      log_line(name_ + ": " + error.what());
    }
    send_to_agent(Started{start.sequence});
  }

  /// Gets the device's latest reading, and reports any change to the agent.
  std::optional<Reading> poll_device() {
    const Time now = link_time();
    start_guard_.note_running(now);
    const std::optional<Reading> reading = device_->reading();
    const bool lacks_job =
        reading && handshake_.outcome == Outcome::running && !handshake_.outcome_in(*reading);
    lacks_job_since_ = lacks_job ? std::min(lacks_job_since_, now) : kNever;
    if (!reading) return reading;
    // The condition is sent first, so that a machine that has failed is not given the next job.
    if (const Condition condition = reading->condition();
        std::exchange(condition_, condition) != condition) {
      condition == Condition::up ? send_to_agent(Up()) : send_to_agent(Down{condition});
    }
    if (handshake_.outcome != Outcome::running) return reading;
    // After twice the timeout, a command that had not reached the device has been dropped.
    if (now - lacks_job_since_ > settings_.controller.timeout * 2) {
      finish(Outcome::failed, "does not know");
    } else if (const Outcome outcome = handshake_.outcome_in(*reading).value_or(Outcome::running);
               outcome != Outcome::running) {
      finish(outcome, "reports the failure of");
    }
    return reading;
  }

  void finish(Outcome outcome, std::string_view if_failed) {
    if (!store({handshake_.sequence, handshake_.id, outcome})) return;
    const bool failed = outcome == Outcome::failed;
    if (failed)
      log_line(fmt::format("{}: the device {} command {}; its job waits for a person", name_,
                           if_failed, handshake_.id));
    send_to_agent(Done{.sequence = handshake_.sequence, .failed = failed});
  }

  bool store(const Handshake& next) {
    try {
      journal_.commit({{.kind = kHandshakeRow, .body = next.text()}});
    } catch (const DiskError& error) {
      refusals_.note(error.what());
      return false;
    }
    handshake_ = next;
    return true;
  }

  void send_to_agent(Message message) { mesh_.send({self_, agent_, std::move(message)}); }

  std::string name_;
  DriverSettings settings_;
  Codec codec_;
  Address self_;
  Address agent_;
  Journal journal_;
  RefusalCounter refusals_;
  EventLoop loop_;
  ZapAuthenticator authenticator_;
  Mesh mesh_;
  std::unique_ptr<Device> device_;

  Handshake handshake_;
  Condition condition_ = Condition::up;
  Time lacks_job_since_ = kNever;
  StartGuard start_guard_{settings_.timing, link_time()};
};

}  // namespace

std::string controller_settings(const RuleSpec& controller, Duration heartbeat) {
  Yaml settings = Yaml::map(Yaml::Layout::block);
  settings.add("type", controller.name);
  for (const Parameter& parameter : controller.parameters)
    settings.add(parameter.key, parameter.value);
  return Yaml::map(Yaml::Layout::block)
      .add("heartbeat", format_duration(heartbeat, TimeUnit::second) + "s")
      .add("controller", std::move(settings))
      .document();
}

void run_driver(const std::string& name, const StateDirectory& state, bool fresh) {
  const NodeEnvironment environment(name, state, fresh);
  Driver(environment).serve();
}

}  // namespace takt
