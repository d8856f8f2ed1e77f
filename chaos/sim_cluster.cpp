#include "chaos/sim_cluster.h"

#include <fmt/core.h>

#include <ranges>
#include <utility>

#include "agents/protocol/messages.h"
#include "chaos/history_audit.h"

namespace takt {
namespace {

/// An audit reads every fact. To keep the total cost from growing with the square of the orders,
/// one commit goes without an audit for every this many facts that the coordinator has.
constexpr std::size_t kFactsPerSkippedAudit = 100;

bool is_routine(const Message& message) {
  if (const auto* packet = std::get_if<Packet>(&message))
    return packet->contents && is_routine(packet->contents->message);
  if (const auto* request = std::get_if<Request>(&message))
    return std::holds_alternative<AskStatus>(*request->body);
  if (const auto* reply = std::get_if<Reply>(&message)) return reply->answer->status.has_value();
  return std::holds_alternative<Beat>(message) || std::holds_alternative<Query>(message) ||
         std::holds_alternative<State>(message) || std::holds_alternative<MachineUse>(message);
}

}  // namespace

SimCluster::SimCluster(const Scenario& scenario, const TrialOptions& options, TrialResult& result)
    : scenario_(&scenario),
      options_(&options),
      result_(&result),
      settings_(configure_agents(scenario, Faults::any)),
      timing_(rules_of(settings_.front()).link.value()),
      clock_mapping_{result.speed},
      network_(timeline_, Random(scenario.seed).of("rough network"), timing_, result.injected,
               [this](Letter& letter) { deliver(letter); }),
      machines_(scenario),
      order_client_(scenario, machines_.checker()),
      sim_operator_(scenario.names, machines_.checker(), Random(scenario.seed).of("person")),
      sim_planner_(
          {&scenario, &timeline_, &network_, &disks_[Address::coordinator()], clock_mapping_},
          Random(scenario.seed).of("planner")),
      order_client_process_(Address::desk(), environment(), no_disk_, Random(0),
                            [this]() -> Agent& { return order_client_; }),
      operator_process_(Address::desk(), environment(), no_disk_, Random(0),
                        [this]() -> Agent& { return sim_operator_; }),
      change_audit_(disks_, scenario.names) {
  for (const AgentSettings& settings : settings_) {
    const Address agent = agents_.emplace_back(address_of(settings));
    processes_.try_emplace(agent, agent, environment(), disks_[agent],
                           Random(scenario.seed).of("berth").of(agent.text(names())),
                           [this, agent, &settings]() -> Agent& {
                             return *(agent_objects_[agent] = options_->make_agent(settings));
                           });
  }
}

SimProcess::Environment SimCluster::environment() {
  LinkTiming timing = timing_;
  // A host uses its timing only for its `StartGuard`, which an endless timeout never closes.
  if (!options_->guards_starts) timing.silence = kLongestTime;
  return {&timeline_,
          &network_,
          timing,
          &result_->lost_writes,
          [this](Address owner, const std::vector<JournalEntry>& entries) {
            audit_write(owner, entries);
          },
          [this] { audit(); }};
}

void SimCluster::start(Address agent, Duration skew) {
  process(agent).start({clock_mapping_.speed, {Time(skew.scaled(clock_mapping_.speed)), Time()}});
}

void SimCluster::start_clients() {
  run_machines(nullptr);
  order_client_process_.start(clock_mapping_);
  operator_process_.start(clock_mapping_);
}

void SimCluster::deliver(Letter& letter) {
  if (options_->trace && !is_routine(letter.message)) {
    trace(fmt::format("{} > {}: {}", letter.from.text(names()), letter.to.text(names()),
                      describe(letter.message, names(), scenario_->unit)));
  }
  const auto* reply = std::get_if<Reply>(&letter.message);
  if (letter.to.is_agent()) {
    process(letter.to).receive(letter);
  } else if (reply == nullptr) {
    run_machines(&letter);
  } else if (reply->token >= SimPlanner::kFirstToken) {
    sim_planner_.on_reply(*reply);
  } else {
    (reply->token < OrderClient::kTokenLimit ? order_client_process_ : operator_process_)
        .receive(letter);
  }
}

void SimCluster::run_machines(Letter* letter) {
  const Time now = clock_mapping_.at(timeline_.now()).shop;
  const auto ended = std::ssize(machines_.attempts());
  std::vector<Letter> reports;
  machines_.advance(now, reports);
  if (letter != nullptr)
    machines_.receive(letter->to.machine(), std::move(letter->message), now, reports);
  if (!process(Address::coordinator()).is_working())
    result_->without_coordinator += std::ssize(machines_.attempts()) - ended;
  for (Letter& report : reports) network_.send(std::move(report));

  const Time next = clock_mapping_.link_deadline({machines_.next_time().value_or(kNever), kNever});
  if (next >= machines_alarm_) return;
  machines_alarm_ = next;
  timeline_.at(next, [this, next] {
    if (machines_alarm_ != next) return;
    machines_alarm_ = kNever;
    run_machines(nullptr);
  });
}

void SimCluster::audit_write(Address owner, const std::vector<JournalEntry>& entries) {
  const std::size_t known = change_audit_.changes().size();
  note(change_audit_.on_write(owner, entries));
  for (const auto& [type, subject] : change_audit_.changes() | std::views::drop(known))
    trace(fmt::format("{} {}", name_of(type), subject));
  if (owner == Address::coordinator())
    note(audit_event_numbers(disks_.at(owner).archive(), entries));
}

void SimCluster::audit() {
  std::erase_if(recovering_, [this](std::pair<Time, Backlog>& recovery) {
    if (!recovery.second.is_cleared(disks_)) return false;
    result_->recoveries.push_back(timeline_.now() - recovery.first);
    return true;
  });
  if (unaudited_commits_++ <
      disks_.at(Address::coordinator()).facts().size() / kFactsPerSkippedAudit)
    return;
  unaudited_commits_ = 0;
  note(audit_custody(disks_, order_client_.acknowledged()));
}

void SimCluster::measure_recovery(const std::set<Address>& agents) {
  Backlog backlog(disks_, agents);
  if (!backlog.is_cleared(disks_)) recovering_.emplace_back(timeline_.now(), std::move(backlog));
}

void SimCluster::note(const std::optional<GuaranteeViolation>& violation) {
  if (violation) machines_.checker().note_violation(violation->guarantee, violation->what);
}

void SimCluster::trace(const std::string& event) const {
  if (options_->trace)
    options_->trace(fmt::format("{:12.6f}  {}", timeline_.now().since_zero() / kSecond, event));
}

}  // namespace takt
