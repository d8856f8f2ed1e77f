#include "launch/emulation/emulation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <system_error>
#include <thread>

#include "launch/emulation/bootstrap.h"
#include "launch/emulation/supervisor.h"
#include "node/http/web_settings.h"
#include "node/storage/file_checksums.h"
#include "node/system/temporary_directory.h"
#include "shop/text.h"
#include "sim/overload_detector.h"

namespace takt {
namespace {

/// The shop clock starts after this delay, so that the agents have time to start and connect.
constexpr Duration kStartupDelay = kMillisecond * 300;
constexpr Duration kStartupDelayPerAgent = kMillisecond * 20;
/// The agents of a traced run stay for this long, so that its last messages do not count as lost.
constexpr std::chrono::milliseconds kTimeForLastMessages{200};

/// The state directory that the user named, or else a temporary one that the destructor removes.
class EmulationDirectory {
 public:
  explicit EmulationDirectory(const std::string& path)
      : state_(path.empty() ? temporary_.emplace().path() : std::filesystem::path(path)) {
    std::error_code error;
    std::filesystem::create_directories(state_.node_directory(kEmulatorNode).path(), error);
    if (error)
      throw InputError({"--state"}, fmt::format("cannot use '{}': {}", path, error.message()));
  }

  const StateDirectory& state() const { return state_; }

 private:
  std::optional<TemporaryDirectory> temporary_;
  StateDirectory state_;
};

/// The shop clock stops while the emulator is down, so that a shop can be resumed on another day.
/// Agents read the clock's settings when they start, so none may be running.
void restart_clock(const StateDirectory& state, ClusterConfig& cluster,
                   const StoredMachines& machines, const std::vector<std::string>& agents,
                   double speed) {
  for (const std::string& name : agents) {
    const NodeDirectoryLock is_free(state.node_directory(name), "agent " + quote(name));
    // Damage to shop.json would pass for an edit, once that file has been written again.
    verify_file_checksums(state, state.node_directory(name));
  }
  Time resume;
  if (state.contains_shop())
    resume = std::min(cluster.clock.local_mapping().at(link_time()).shop, machines.horizon());
  cluster.clock = ShopClock::starting(std::max(resume, machines.last_start()), speed,
                                      kStartupDelay + kStartupDelayPerAgent * std::ssize(agents));
  state.write(cluster);
}

/// A shop's state, locked by this process and ready to run.
struct LockedShop {
  LockedShop(const Scenario& scenario, const EmulationOptions& options)
      : settings(configure_agents(scenario, Faults::any)),
        directory(options.state),
        lock(directory.state().node_directory(kEmulatorNode), "this shop"),
        cluster(bootstrap_shop(directory.state(), scenario, settings)),
        codec(scenario.names, Codec::OtherNames::learned),
        stored_machines(scenario, directory.state().node_directory(kEmulatorNode), codec) {
    for (const AgentSettings& agent : settings)
      agents.push_back(address_of(agent).text(scenario.names));
    const NodeDirectory coordinator = directory.state().node_directory("coordinator");
    web = options.web != WebSettings() ? options.web : stored_web_settings(coordinator);
    if (!options.program.empty() || !directory.state().contains_shop()) {
      // The coordinator would only fail at each start, so its files are tried here.
      tls_context_of(web);
      store_web_settings(coordinator, web);
      if (!options.dashboard.empty()) {
        cluster.dashboard = options.dashboard;
        coordinator.create_token();
      }
      restart_clock(directory.state(), cluster, stored_machines, agents, options.speed);
    } else if (options.speed != cluster.clock.clock_mapping.speed) {
      throw InputError({"--speed"}, fmt::format("this shop's agents run at speed {}",
                                                cluster.clock.clock_mapping.speed));
    } else if (web != stored_web_settings(coordinator)) {
      throw InputError({"--no-agents"},
                       "this shop's dashboard has other settings for access; give them with "
                       "--prepare, before the agents start");
    }
  }

  std::vector<AgentSettings> settings;
  EmulationDirectory directory;
  NodeDirectoryLock lock;
  ClusterConfig cluster;
  Codec codec;
  StoredMachines stored_machines;
  std::vector<std::string> agents;
  WebSettings web;
};

/// Replays the orders through an `OverloadDetector`, as the simulator's desk would have.
std::string overload_of(const Scenario& scenario, const std::vector<OrderEntry>& history,
                        const Summary& summary) {
  OverloadDetector detector(scenario);
  std::multimap<Time, bool> ends;
  const auto close_until = [&](Time now) {
    for (; !ends.empty() && ends.begin()->first <= now; ends.erase(ends.begin())) {
      if (ends.begin()->second) detector.note_completion(ends.begin()->first);
    }
  };
  for (const OrderEntry& entry : history) {
    close_until(entry.arrival);
    detector.note_arrival(*entry.terms, std::ssize(ends));
    ends.emplace(entry.end.value_or(kNever), entry.status == OrderStatus::completed);
  }
  close_until(summary.end);
  return detector.overload_reason(summary);
}

}  // namespace

void prepare_emulation(const Scenario& scenario, const EmulationOptions& options) {
  const LockedShop shop(scenario, options);
}

EmulationResult emulate(const Scenario& scenario, const EmulationOptions& options) {
  const BlockedSignals signals;
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  LockedShop shop(scenario, options);
  const StateDirectory& state = shop.directory.state();
  const HouseRules& rules = rules_of(shop.settings.front());
  const Time began = link_time();
  const auto trace_logs =
      options.tracer != nullptr ? std::make_unique<TraceLogs>(shop.agents) : nullptr;
  AgentProcesses agents(options.program, state,
                        options.program.empty() ? std::vector<std::string>() : shop.agents,
                        trace_logs.get());
  Supervisor supervisor({&scenario, &options, &state, &shop.cluster, &signals, &shop.codec,
                         &shop.stored_machines, &agents},
                        rules.link.value());
  if (!options.quiet) {
    log_line("the shop is open; see it with: takt status --state " + state.path().string());
    if (!shop.cluster.dashboard.empty())
      log_line("its dashboard is at " + page_url(shop.cluster.dashboard, shop.web));
  }
  supervisor.run();
  const Interval real_time{began, link_time()};

  const std::vector<OrderEntry>& history = supervisor.order_client().history();
  EmulatedMachines& machines = shop.stored_machines.machines();
  const bool all_closed = std::ranges::none_of(history, is_open, &OrderEntry::status);
  const Time end =
      std::min(scenario.until, all_closed ? machines.end_of(history) : supervisor.ended());
  machines.checker().check_history(history);
  HostFigures host{.policy = rules.policy,
                   .processes = static_cast<int>(shop.agents.size()),
                   .wall_seconds = real_time.length() / kSecond,
                   .find_overload = [&](const Summary& summary) {
                     return overload_of(scenario, history, summary);
                   }};
  for (const AgentEntry& agent : supervisor.order_client().status().agents)
    host.messages += static_cast<std::int64_t>(agent.beat.sent);
  std::exception_ptr trace_failure;
  if (trace_logs) {
    std::this_thread::sleep_for(kTimeForLastMessages);
    agents.stop();
    try {
      trace_logs->merge(real_time, shop.cluster.clock.local_mapping(), shop.codec, *options.tracer);
      host.messages = options.tracer->statistics().messages();
    } catch (const std::runtime_error&) {
      trace_failure = std::current_exception();
    }
  }
  return {machines.result(history, shop.codec.names(), end, host), supervisor.was_interrupted(),
          machines.checker().violations(), trace_failure};
}

}  // namespace takt
