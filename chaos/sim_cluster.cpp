#include "chaos/sim_cluster.h"

#include <fmt/core.h>

#include <ranges>
#include <utility>

#include "agents/protocol/messages.h"
#include "chaos/history_audit.h"
#include "shop/text.h"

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
      timing_(link_timing(scenario.network.heartbeat)),
      clock_mapping_{result.speed},
      network_(timeline_, Random(scenario.seed).of("rough network"), timing_, result.injected,
               [this](Letter& letter) { deliver(letter); }),
      machines_(scenario),
      recovery_audit_(disks_, machines_, scenario.names, result.journals),
      order_client_(scenario, machines_.checker()),
      sim_operator_(scenario.names, machines_.checker(), recovery_audit_,
                    Random(scenario.seed).of("person")),
      sim_planner_(
          {&scenario, &timeline_, &network_, &disks_[Address::coordinator()], clock_mapping_},
          Random(scenario.seed).of("planner")),
      order_client_process_(Address::desk(), environment(), no_disk_, Random(0),
                            [this]() -> Agent& { return order_client_; }),
      operator_process_(Address::desk(), environment(), no_disk_, Random(0),
                        [this]() -> Agent& { return sim_operator_; }),
      change_audit_(disks_, scenario.names) {
  const auto version = std::make_shared<const ShopVersion>(scenario);
  for (const Address agent : version->settings() | std::views::keys) {
    agents_.push_back(agent);
    running_[agent] = installed_[agent] = version;
    add_process(agent);
  }
}

SimProcess& SimCluster::add_process(Address agent) {
  std::deque<SimProcess>& all = processes_[agent];
  const Random random = Random(scenario_->seed).of("berth").of(agent.text(names())).of(all.size());
  return all.emplace_back(agent, environment(), disks_[agent], random,
                          [this, agent, object = &agent_objects_.emplace_back()]() -> Agent& {
                            *object =
                                options_->make_agent(running_.at(agent)->settings().at(agent));
                            return **object;
                          });
}

void SimCluster::add_standbys() {
  for (const Address agent : agents_) {
    if (agent.role() == Address::Role::machine) continue;
    const std::string name = agent.text(names());
    SimStore::Observer observer{
        [this, agent](const std::vector<JournalEntry>& entries) { store(agent, entries); },
        [this, name] {
          ++result_->injected[Fault::failover];
          trace("the other copy takes over " + name);
        },
        [this, name](const char* what) {
          note(GuaranteeViolation{2, fmt::format("a deposed copy of {} {}", quote(name), what)});
        }};
    SimStore& shared =
        stores_.try_emplace(agent, timeline_, disks_.at(agent), std::move(observer)).first->second;
    copies(agent).front().share_journal(shared, {"main", lease_length()});
    add_process(agent).share_journal(shared, {"standby", lease_length()});
  }
}

SimProcess& SimCluster::process(Address agent) {
  std::deque<SimProcess>& all = copies(agent);
  return all.size() > 1 && all.back().connection()->has_read_last() ? all.back() : all.front();
}

SimProcess::Environment SimCluster::environment() {
  LinkTiming timing = timing_;
  // A host uses its timing only for its `StartGuard`, which an endless timeout never closes.
  if (!options_->guards_starts) timing.silence = kLongestTime;
  return {
      &timeline_,
      &network_,
      timing,
      result_,
      options_,
      [this](Address owner, const std::vector<JournalEntry>& entries) { store(owner, entries); },
      [this] { audit(); }};
}

void SimCluster::start(SimProcess& process, Duration skew) {
  const Address agent = process.address();
  if (!installed(agent)->has(agent)) return;
  running_[agent] = installed(agent);
  deployed_.insert(agent);
  process.start({clock_mapping_.speed, {Time(skew.scaled(clock_mapping_.speed)), Time()}});
}

void SimCluster::replace_disk(Address agent, SimDisk spoiled) {
  recovery_audit_.on_spoil(agent, spoiled);
  disks_.at(agent) = std::move(spoiled);
  if (const auto store = stores_.find(agent); store != stores_.end())
    store->second.drop_late_writes();
  recovering_.clear();
}

void SimCluster::start_clients() {
  run_machines(nullptr);
  order_client_process_.start(clock_mapping_);
  operator_process_.start(clock_mapping_);
}

void SimCluster::deliver(Letter& letter) {
  if (!is_admitted(letter) || !fit_order(letter)) return;
  if (options_->trace && !is_routine(letter.message)) {
    trace(fmt::format("{} > {}: {}", letter.from.text(names()), letter.to.text(names()),
                      describe(letter.message, names(), scenario_->unit)));
  }
  if (letter.to.is_agent()) {
    if (watch_) watch_(letter);
    std::deque<SimProcess>& receivers = copies(letter.to);
    if (receivers.size() > 1) {
      Letter copy(letter.from, letter.to, copy_of(letter.message));
      receivers.back().receive(copy);
    }
    receivers.front().receive(letter);
  } else if (letter.to == Address::desk()) {
    deliver_to_desk(letter);
  } else {
    run_machines(&letter);
  }
}

void SimCluster::deliver_to_desk(Letter& letter) {
  auto& reply = std::get<Reply>(letter.message);
  if (reply.token >= SimPlanner::kFirstToken) {
    sim_planner_.on_reply(reply);
  } else if (reply.token >= OrderClient::kTokenLimit) {
    operator_process_.receive(letter);
  } else {
    // A customer may cancel an order that the shop has lost.
    if (reply.answer->refusal_kind == RefusalKind::unknown &&
        !recovery_audit_.lost_orders().empty())
      reply.answer = std::make_shared<Answer>();
    order_client_process_.receive(letter);
  }
}

bool SimCluster::is_admitted(const Letter& letter) const {
  return !letter.from.is_agent() || !letter.to.is_agent() ||
         (running_.at(letter.from)->has(letter.to) && running_.at(letter.to)->has(letter.from));
}

bool SimCluster::fit_order(Letter& letter) const {
  auto* request = std::get_if<Request>(&letter.message);
  const auto* place = request != nullptr ? std::get_if<PlaceOrder>(request->body.get()) : nullptr;
  if (place == nullptr) return true;
  if (recovery_audit_.lost_orders().contains(place->order->id)) {
    request->body = std::make_shared<RequestBody>(ListUsers());
    return true;
  }
  auto order = std::make_shared<Order>(*place->order);
  order->product = running_.at(Address::coordinator())->fit(order->product);
  if (!order->product) return false;
  request->body = std::make_shared<RequestBody>(PlaceOrder{std::move(order)});
  return true;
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

void SimCluster::store(Address owner, const std::vector<JournalEntry>& entries) {
  const std::size_t known = change_audit_.changes().size();
  const bool is_spoiled = recovery_audit_.is_spoiled(owner);
  if (!is_spoiled) note(change_audit_.on_write(owner, entries, recovery_audit_.is_settled()));
  for (const auto& [type, subject] : change_audit_.changes() | std::views::drop(known))
    trace(fmt::format("{} {}", name_of(type), subject));
  if (owner == Address::coordinator())
    note(audit_event_numbers(disks_.at(owner).archive(), is_spoiled, entries));
  disks_.at(owner).commit(entries);
  const std::uint64_t generation = recovery_audit_.generation();
  note(recovery_audit_.after_write(owner, entries));
  if (recovery_audit_.generation() != generation) trace("the shop is recovered");
  if (is_spoiled) change_audit_.start_again(owner);
}

void SimCluster::audit() {
  if (!recovery_audit_.is_settled()) return;
  std::erase_if(recovering_, [this](std::pair<Time, Backlog>& recovery) {
    if (!recovery.second.is_cleared(disks_)) return false;
    result_->recoveries.push_back(timeline_.now() - recovery.first);
    return true;
  });
  if (unaudited_commits_++ <
      disks_.at(Address::coordinator()).facts().size() / kFactsPerSkippedAudit)
    return;
  unaudited_commits_ = 0;
  if (recovery_audit_.may_have_unnoticed_reset()) return;
  note(audit_custody(disks_,
                     order_client_.acknowledged() - std::ssize(recovery_audit_.lost_orders())));
}

void SimCluster::measure_recovery(const std::set<Address>& agents) {
  if (!recovery_audit_.is_settled()) return;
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
