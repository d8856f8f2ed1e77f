#include "chaos/fault_injector.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "chaos/outage_checker.h"

namespace takt {
namespace {

constexpr Duration kShortestFault = kMillisecond * 5;
constexpr int kLongestFaultInSilences = 3;
constexpr int kMaxMeanFaultsPerKind = 40;
constexpr int kMaxMeanJournalFaultsPerKind = 4;
/// These count periods of `LinkTiming::silence`. By the first observation, the rest of the shop has
/// had time to notice the outage and to recover from earlier faults.
constexpr int kOutageInSilences = 7;
constexpr int kFirstObservationInSilences = 5;

}  // namespace

FaultInjector::FaultInjector(SimCluster& cluster, FaultSet allowed, Duration length,
                             TrialResult& result)
    : cluster_(&cluster),
      result_(&result),
      random_(Random(result.seed).of("storm")),
      deployer_(
          cluster, random_.of("deployer"), [this](SimProcess& process) { restart(process); },
          result),
      spoiler_(cluster, random_.of("journals"), [this](SimProcess& process) { restart(process); }),
      end_(length) {
  while (kinds_.empty() && !allowed.empty()) {
    for (std::size_t i = 0; i < kFaultKinds.size(); ++i) {
      const auto fault = static_cast<Fault>(i);
      kinds_.set(fault, random_.chance(kFaultKinds.at(i).share_of_seeds) && allowed.has(fault));
    }
  }
  if (kinds_.has(Fault::redeploy)) deployer_.deploy_part_of_shop();
  if (kinds_.has(Fault::failover)) cluster.add_standbys();
  for (const Address agent : cluster.agents()) {
    for (SimProcess& process : cluster.copies(agent)) restart(process);
  }
  if (kinds_.has(Fault::outage)) schedule_outage();
  draw_rates();

  const Duration gap = std::max(
      draw_log_uniform(random_, cluster.timing().silence / 8, cluster.timing().silence * 2),
      length / kMaxMeanFaultsPerKind);
  for (const Fault fault :
       {Fault::one_way, Fault::partition, Fault::pause, Fault::crash, Fault::failed_commit})
    schedule_faults(fault, gap);
  schedule_faults(Fault::fence, gap * 3);
  schedule_faults(Fault::blackout, gap * 5);
  schedule_faults(Fault::redeploy, gap * 2);
  schedule_faults(Fault::failover, gap * 2);
  for (const Fault fault : {Fault::lost_journal, Fault::stale_journal, Fault::damaged_journal})
    schedule_faults(fault, std::max(gap * 2, length / kMaxMeanJournalFaultsPerKind));
  cluster.timeline().at(end_, [this] { deployer_.complete_shop(); });
  for (const Fault change : {Fault::amend, Fault::order_pause, Fault::drain, Fault::maintenance})
    schedule_faults(change, gap);
}

void FaultInjector::draw_rates() {
  const auto chance = [&](Fault fault, double max_chance) {
    return kinds_.has(fault) ? random_.between(0.01, max_chance) : 0;
  };
  rates_ = {chance(Fault::loss, 0.4), chance(Fault::duplication, 0.3), chance(Fault::delay, 0.1),
            chance(Fault::reordering, 0.3),
            draw_log_uniform(random_, kShortestFault, cluster_->timing().silence * 2)};
  const auto set = [this](Time at, bool is_faulty) {
    cluster_->timeline().at(at, [this, is_faulty] {
      cluster_->network().set_rates(is_faulty && !is_stopped_ ? rates_ : SimNetwork::FaultRates());
    });
  };
  set(Time(), true);
  set(outage_window_.from, false);
  set(outage_window_.to, true);
  set(end_, false);
}

void FaultInjector::schedule_outage() {
  const Duration silence = cluster_->timing().silence;
  outage_window_.from = Time(end_.since_zero().scaled(random_.between(0, 0.7)));
  outage_window_.to = outage_window_.from + silence * kOutageInSilences;
  end_ += outage_window_.length();
  const Address victim = draw_agent();
  Timeline& timeline = cluster_->timeline();
  // This runs just after the end of the faults that last until the outage begins.
  timeline.at(outage_window_.from + Duration(1), [this, victim, silence, &timeline] {
    if (is_stopped_) return;
    record_fault(Fault::outage, {victim}, outage_window_.to);
    cluster_->sim_operator().cancel_fences();
    crash_all_copies(victim, outage_window_.to);
    timeline.after(silence * kFirstObservationInSilences, [this, victim, &timeline] {
      // A recovery suspends the shop until the victim is back.
      if (!cluster_->recovery_audit().has_resumed()) return;
      timeline.at(
          outage_window_.to - Duration(1),
          [this, checker = OutageChecker(*cluster_, victim)] { cluster_->note(checker.check()); });
    });
  });
}

void FaultInjector::schedule_faults(Fault fault, Duration gap) {
  if (!kinds_.has(fault)) return;
  const Distribution gaps = Distribution::exponential(gap.real());
  for (Time from(gaps.draw_time(random_)); from < end_; from += gaps.draw_time(random_)) {
    if (!is_change(fault) && outage_window_.from <= from && from <= outage_window_.to) continue;
    const Duration length = draw_log_uniform(random_, kShortestFault,
                                             cluster_->timing().silence * kLongestFaultInSilences);
    const Time until = std::min(from + length, is_change(fault) ? end_ : latest_end_of_fault(from));
    if (spoils_journals(fault)) {
      schedule_journal_fault(fault, from, until);
      continue;
    }
    cluster_->timeline().at(from, [this, fault, until] {
      if (!is_stopped_) inject(fault, until);
    });
  }
}

void FaultInjector::schedule_journal_fault(Fault fault, Time from, Time until) {
  const auto backups = std::make_shared<JournalSpoiler::Backups>();
  for (const Address agent : spoiler_.draw_victims()) (*backups)[agent] = {};
  if (fault == Fault::stale_journal) {
    const Duration age = draw_log_uniform(random_, kShortestFault * 10, end_.since_zero());
    cluster_->timeline().at(from - age, [this, backups] {
      for (auto& [agent, backup] : *backups) backup = cluster_->disks().at(agent);
    });
  }
  cluster_->timeline().at(from, [this, fault, backups, until] {
    if (is_stopped_) return;
    for (const Address agent : spoiler_.spoil(fault, *backups)) {
      record_fault(fault, {agent}, until);
      crash_all_copies(agent, until);
    }
  });
}

void FaultInjector::inject(Fault fault, Time until) {
  if (is_change(fault)) {
    cluster_->sim_planner().change(fault, until);
  } else if (fault == Fault::fence) {
    fence(until);
  } else if (fault == Fault::redeploy) {
    deployer_.redeploy(until);
  } else if (fault == Fault::failover) {
    provoke_failover();
  } else if (fault == Fault::failed_commit) {
    fail_commits(draw_agent(), until);
  } else if (fault == Fault::one_way || fault == Fault::partition) {
    const std::set<Address> side = draw_side();
    record_fault(fault, side, until);
    partition(side, fault == Fault::partition, until);
  } else if (fault == Fault::blackout) {
    record_fault(fault, {}, until);
    for (const Address agent : cluster_->agents()) crash_all_copies(agent, until);
  } else if (const Address agent = draw_agent(); cluster_->process(agent).is_healthy()) {
    record_fault(fault, {agent}, until);
    fault == Fault::pause ? pause(agent, until)
                          : crash(cluster_->process(agent), until, random_.chance(0.25));
  }
}

void FaultInjector::crash(SimProcess& process, Time until, bool at_once) {
  if (at_once) {
    process.crash();
  } else {
    process.crash_at(
        static_cast<SimProcess::CrashPoint>(random_.integer(0, SimProcess::kCrashPoints - 1)));
  }
  const Address agent = process.address();
  const bool is_in_charge = &process == &cluster_->process(agent);
  result_->coordinator_crashes += is_in_charge && agent == Address::coordinator() ? 1 : 0;
  cluster_->timeline().at(until, [this, is_in_charge, &process] {
    if (process.is_healthy()) return;
    if (is_in_charge) cluster_->measure_recovery({process.address()});
    restart(process);
  });
}

void FaultInjector::crash_all_copies(Address agent, Time until) {
  for (SimProcess& process : cluster_->copies(agent)) crash(process, until, true);
}

/// Troubles the copy of the coordinator or of a stage that holds the lease, or else the whole
/// database, for about as long as a takeover needs.
void FaultInjector::provoke_failover() {
  const Time now = cluster_->timeline().now();
  const Time until = std::min(now + cluster_->lease_length().scaled(random_.between(0.3, 3)),
                              latest_end_of_fault(now));
  const int stages = static_cast<int>(cluster_->names().stages.size());
  const Address agent = cluster_->agents()[random_.integer(0, stages)];
  SimProcess& holder = cluster_->process(agent);
  if (!holder.is_healthy()) return;

  constexpr std::array kTroubles{"killed", "paused", "losing replies", "cut off from its database"};
  const int trouble = random_.integer(0, static_cast<int>(kTroubles.size()));
  const bool hits_database = trouble == std::ssize(kTroubles);
  cluster_->trace(fmt::format("failover: {} is {} until {:.6f}",
                              hits_database ? "the database" : agent.text(cluster_->names()),
                              hits_database ? "out of order" : kTroubles.at(trouble),
                              until.since_zero() / kSecond));
  const auto cut = [until, freezes = random_.chance(0.5)](SimProcess& process) {
    if (SimStore::Connection* connection = process.connection())
      freezes ? connection->freeze_until(until) : connection->refuse_until(until);
  };
  if (trouble == 0) crash(holder, until, random_.chance(0.5));
  if (trouble == 1) pause(agent, until);
  if (trouble == 2) fail_commits(agent, until);
  if (trouble == 3) cut(holder);
  if (!hits_database) return;
  for (const Address each : cluster_->agents()) std::ranges::for_each(cluster_->copies(each), cut);
}

/// Either one commit fails, or all of them for a while.
void FaultInjector::fail_commits(Address agent, Time until) {
  SimProcess& process = cluster_->process(agent);
  if (!process.is_healthy()) return;
  trace_fault(Fault::failed_commit, {agent}, until);
  process.fail_commits(random_.chance(0.5) ? 1 : std::numeric_limits<int>::max());
  cluster_->timeline().at(until, [this, agent, &process] {
    cluster_->measure_recovery({agent});
    process.fail_commits(0);
  });
}

void FaultInjector::restart(SimProcess& process) {
  const bool skews = kinds_.has(Fault::skew) && random_.chance(0.5);
  result_->injected[Fault::skew] += skews ? 1 : 0;
  cluster_->start(
      process,
      skews ? draw_log_uniform(random_, kMillisecond, cluster_->timing().silence * 2) : Duration());
}

void FaultInjector::pause(Address agent, Time until) {
  if (!cluster_->process(agent).is_healthy()) return;
  cluster_->process(agent).pause();
  resume_at(cluster_->process(agent), until);
}

void FaultInjector::resume_at(SimProcess& process, Time until) {
  cluster_->timeline().at(until, [this, &process] {
    cluster_->measure_recovery({process.address()});
    process.resume();
  });
}

/// The desk is never on `side`. The controller of a machine on `side` may be cut off from its
/// agent.
void FaultInjector::partition(const std::set<Address>& side, bool both_ways, Time until) {
  SimNetwork::Cut cut{side, {Address::desk()}};
  for (const Address agent : cluster_->agents()) {
    if (!side.contains(agent)) {
      if (random_.chance(0.8)) cut.second.insert(agent);
    } else if (agent.role() == Address::Role::machine && random_.chance(0.3)) {
      cut.second.insert(Address::controller_of(agent.machine()));
    }
  }
  if (random_.chance(0.5)) std::swap(cut.first, cut.second);
  if (both_ways) cluster_->network().cut({cut.second, cut.first}, until);
  cluster_->network().cut(std::move(cut), until);
  cluster_->timeline().at(until, [this, side] { cluster_->measure_recovery(side); });
}

/// Fences a machine that is dead, paused, cut off, healthy, or about to start an attempt.
void FaultInjector::fence(Time until) {
  const MachineId machine(
      random_.integer(0, static_cast<int>(cluster_->names().machines.size()) - 1));
  const Address agent = Address::of(machine);
  const int variant = random_.integer(0, 4);
  if (variant == 4) {
    fence_during_start(machine);
    return;
  }
  cluster_->trace(fmt::format("fence {}", agent.text(cluster_->names())));
  if (variant == 0) crash_all_copies(agent, until);
  if (variant == 1) pause(agent, until);
  if (variant == 2) partition({agent}, true, until);
  cluster_->sim_operator().fence(machine);
}

/// The worst moment for a fence: the machine's agent has its lease, and is paused before the start
/// goes out. Only the host's `StartGuard` then keeps the job from being started twice.
void FaultInjector::fence_during_start(MachineId machine) {
  const Address agent = Address::of(machine);
  SimProcess& process = cluster_->process(agent);
  if (!process.is_healthy()) return;
  Timeline& timeline = cluster_->timeline();
  const Time limit = latest_end_of_fault(timeline.now());
  process.pause_before_start([this, agent, limit, &timeline] {
    const Duration length = cluster_->timing().fence_wait().scaled(random_.between(0.5, 2));
    cluster_->trace(fmt::format("fence {}, paused before a start", agent.text(cluster_->names())));
    cluster_->sim_operator().fence(agent.machine());
    resume_at(cluster_->process(agent), std::min(timeline.now() + length, limit));
  });
  timeline.at(std::min(timeline.now() + cluster_->timing().silence, limit),
              [&process] { process.pause_before_start(nullptr); });
}

Time FaultInjector::latest_end_of_fault(Time from) const {
  return from < outage_window_.from ? std::min(end_, outage_window_.from) : end_;
}

Address FaultInjector::draw_agent() {
  return cluster_->agents()[random_.integer(0, static_cast<int>(cluster_->agents().size()) - 1)];
}

std::set<Address> FaultInjector::draw_side() {
  std::set<Address> side{draw_agent()};
  const double share = random_.chance(0.5) ? 0 : 0.4;
  for (const Address agent : cluster_->agents()) {
    if (random_.chance(share)) side.insert(agent);
  }
  return side;
}

void FaultInjector::record_fault(Fault fault, const std::set<Address>& agents, Time until) {
  ++result_->injected[fault];
  trace_fault(fault, agents, until);
}

void FaultInjector::trace_fault(Fault fault, const std::set<Address>& agents, Time until) const {
  std::string event(kFaultKinds.at(static_cast<std::size_t>(fault)).name);
  for (const Address agent : agents) event += " " + agent.text(cluster_->names());
  cluster_->trace(fmt::format("{} until {:.6f}", event, until.since_zero() / kSecond));
}

}  // namespace takt
