#include "coordinator/recovery/rebuild.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "agents/recovery/suspended_journal.h"
#include "coordinator/history.h"
#include "coordinator/recovery/missing_jobs.h"
#include "coordinator/recovery/recovered_book.h"
#include "coordinator/recovery/recovery_report.h"
#include "shop/random.h"

namespace takt {
namespace {

/// Nobody knows which legs a missing job has had. So each recovery skips a large, random number.
std::uint32_t skipped_legs(std::uint64_t generation) {
  constexpr std::uint32_t kLeast = 1U << 10U;
  constexpr std::uint32_t kRange = 1U << 22U;
  return kLeast + static_cast<std::uint32_t>(Random(generation).bits() % kRange);
}

class ShopRebuilder {
 public:
  ShopRebuilder(const Directory& directory, std::uint64_t seed, const Journals& journals,
                const FloorSurvey& survey, Turn& turn)
      : directory_(&directory),
        journals_(&journals),
        facts_(&journals.at(Address::coordinator())),
        survey_(&survey),
        turn_(&turn),
        is_intact_(survey.keeps_jobs(Address::coordinator())),
        book_(recover_book(*facts_, survey, directory, seed, turn)),
        history_(directory.retention),
        user_(fact_or_empty<Recovery>(*facts_).user),
        report_{.generation = fact_or_empty<JournalState>(*facts_).surveyed, .time = turn.now()} {
    if (!is_intact_) book_.totals.next_order = book_.next_number;
    history_.recall(book_.totals);
    for (const Fact& fact : *facts_) {
      if (const auto* cursor = std::get_if<EventCursor>(&fact)) recall_cursor(*cursor);
    }
  }

  void run() {
    reset_links();
    record_recovery();
    for (const Fact& fact : *facts_) {
      if (!is_intact_ && is_any_of<OrderTerms, OrderState>(fact)) turn_->erase(key_of(fact));
    }
    for (auto& [number, order] : book_.orders) rebuild(order);
    for (const Fact& fact : *facts_) {
      const auto* booking = std::get_if<Booking>(&fact);
      if (booking != nullptr && !unfinished_jobs_.contains(booking->job))
        turn_->erase(key_of(fact));
    }
    forget_closed_orders();
    explain_recovery(*directory_, *survey_, report_);
    turn_->store(Recovery{.last = report_, .members = store_outboxes()});
  }

 private:
  /// What a stage is sent. It must have the `preamble` before it hears from other agents.
  struct Outbox {
    std::vector<Message> preamble;
    std::vector<Message> jobs;
  };

  /// An old cursor may be ahead of a machine that has since counted its events from 1 again.
  void recall_cursor(EventCursor cursor) {
    const Address machine = Address::of(cursor.machine);
    if (survey_->keeps_jobs(machine)) {
      const EventMark latest{survey_->epoch_of(cursor.machine),
                             fact_or_empty<EventLogState>(journals_->at(machine)).count};
      if (latest < cursor.mark) {
        cursor.mark = {};
        turn_->store(cursor);
      }
    }
    history_.recall(cursor);
  }

  std::uint32_t new_epoch(MachineId machine) const {
    return survey_->epoch_of(machine) + (survey_->keeps_jobs(Address::of(machine)) ? 0 : 1);
  }

  void reset_links() {
    Resume resume{.generation = report_.generation, .keeps_jobs = is_intact_};
    for (const auto& [name, machine] : directory_->machines) {
      if (new_epoch(machine) > 0) resume.epochs.push_back({machine, new_epoch(machine)});
    }
    reset_journal(*facts_, resume, *turn_);
    for (const auto& [machine, epoch] : resume.epochs) turn_->store(Fencing{machine, epoch});
    for (const auto& [name, machine] : directory_->machines) {
      if (!is_intact_ || !survey_->keeps_jobs(Address::of(machine)))
        history_.note_gap(machine, book_.next_number, *turn_);
      if (!is_intact_) restore_use(machine);
    }
  }

  /// A machine knows its last drain or maintenance, even if the coordinator has lost it.
  void restore_use(MachineId machine) {
    const auto journal = journals_->find(Address::of(machine));
    if (journal == journals_->end()) return;
    const auto known = fact_or_empty<MachineUse>(journal->second);
    const bool is_newer = std::ranges::none_of(*facts_, [&](const Fact& fact) {
      const auto* use = std::get_if<MachineUse>(&fact);
      return use != nullptr && use->machine == machine && use->version >= known.version;
    });
    if (known.version > 0 && is_newer) turn_->store(known);
  }

  void record_recovery() {
    const auto record = [&](HistoryEvent::Type type, Address agent, std::string detail) {
      const bool is_stage = agent.role() == Address::Role::stage;
      const bool is_machine = agent.role() == Address::Role::machine;
      history_.record({.type = type,
                       .time = turn_->now(),
                       .stage = is_stage ? agent.stage() : StageId(),
                       .machine = is_machine ? agent.machine() : MachineId(),
                       .user = user_,
                       .detail = std::move(detail)},
                      *turn_);
    };
    for (const auto& [agent, reason] : survey_->faults()) {
      report_.recovered.push_back(agent);
      record(HistoryEvent::Type::agent_recovered, agent,
             fmt::format("{} ({})", address_text(agent, *directory_), name_of(reason)));
    }
    for (const auto& [name, machine] : directory_->machines) {
      const Address agent = Address::of(machine);
      if (survey_->keeps_jobs(agent)) continue;
      if (!journals_->contains(agent)) report_.fenced.push_back(machine);
      record(HistoryEvent::Type::machine_fenced, agent, "");
    }
    report_.rebuilt_orders = static_cast<std::uint32_t>(book_.rebuilt.size());
    for (const OrderNumber number : book_.abandoned)
      report_.abandoned_orders.push_back(book_.orders.at(number).spec->id);
  }

  void rebuild(BookedOrder& order) {
    const FoundOrder nothing;
    const auto known = survey_->orders().find(order.number);
    const FoundOrder& found = known != survey_->orders().end() ? known->second : nothing;
    if (book_.rebuilt.contains(order.number)) {
      HistoryEvent event =
          History::event_of(HistoryEvent::Type::order_accepted, order, order.spec->arrival);
      event.detail = "rebuilt from its jobs";
      history_.record(std::move(event), *turn_);
    }
    const bool had_jobs_out = order.on_floor > 0;
    if (!order.is_closed() || !found.live.empty()) place_jobs(order, found);
    if (!is_intact_) turn_->store(OrderTerms{order.number, order.spec});
    if (!is_intact_ || had_jobs_out) turn_->store(static_cast<const OrderState&>(order));
    if (order.on_floor > 0) repeat_changes(order, found);
  }

  void place_jobs(BookedOrder& order, const FoundOrder& found) {
    std::uint32_t on_floor = 0;
    for (const auto& [part, live] : found.live) on_floor += live.job->holds;
    std::vector<JobPtr> rebuilt;
    if (!order.cancelled && order.is_released() && (!is_intact_ || on_floor != order.on_floor)) {
      rebuilt = rebuild_missing_jobs(order, evidence_on(order, found), turn_->now());
      for (const JobPtr& job : rebuilt) on_floor += job->holds;
      order.unfinished = on_floor + count_unreleased_jobs(order);
    }
    order.on_floor = on_floor;
    order.unfinished = std::max(order.unfinished, on_floor);

    for (const auto& [part, live] : found.live) place(order, live);
    for (JobPtr& job : rebuilt) {
      const Address next = job->doubted_at ? Address::coordinator() : job->destination();
      if (job->doubted_at) ++report_.doubted_jobs;
      if (next != Address::coordinator()) ++report_.rebuilt_jobs;
      hand_over(order, next, std::move(job));
    }
  }

  static std::uint32_t count_unreleased_jobs(const BookedOrder& order) {
    const std::vector<Part>& parts = order.spec->product->parts;
    std::uint32_t count = 0;
    for (PartIndex part = 0; part < parts.size(); ++part)
      count += parts[part].is_job() && order.releases[part] == kNever ? 1 : 0;
    return count;
  }

  JobEvidence evidence_on(const BookedOrder& order, const FoundOrder& found) const {
    JobEvidence evidence{.found = &found,
                         .events = found.pending_events,
                         .knows_leases = is_intact_,
                         .is_any_stage_lost = survey_->is_any_stage_lost(),
                         .skipped_legs = skipped_legs(report_.generation)};
    if (ArchiveReader* archive = turn_->archive())
      std::ranges::move(archive->events({.order = order.number}),
                        std::back_inserter(evidence.events));
    // Release 0.1 kept no history.
    const bool has_history = std::ranges::count(evidence.events, HistoryEvent::Type::order_accepted,
                                                &HistoryEvent::type) > 0;
    evidence.has_gap = [this, has_history, number = order.number](MachineId machine) {
      return !has_history || history_.has_gap(machine, number);
    };
    return evidence;
  }

  void place(BookedOrder& order, const LiveJob& live) {
    const bool is_machine = live.place.role() == Address::Role::machine;
    if (live.is_in_flight) {
      auto job = std::make_unique<Job>(*live.job);
      job->returned = job->returned || is_machine;
      const Address next = is_machine ? Address::of(job->keeper) : live.place;
      hand_over(order, next, std::move(job));
      return;
    }
    if (!live.job->is_finished()) unfinished_jobs_.insert(live.job->id);
    if (!is_machine) return;
    outboxes_[Address::of(live.job->keeper)].preamble.emplace_back(Dispatched{
        live.place.machine(), survey_->started_attempt(live.place, *live.job), live.job});
  }

  void hand_over(BookedOrder& order, Address to, JobPtr job) {
    if (to == Address::coordinator() && !job->doubted_at) {
      order.note_return(*job);
      return;
    }
    if (!job->is_finished()) unfinished_jobs_.insert(job->id);
    if (to != Address::coordinator()) {
      outboxes_[to].jobs.emplace_back(Handover{std::move(job)});
      return;
    }
    history_.record(History::event_of(HistoryEvent::Type::job_in_doubt, *job, turn_->now()),
                    *turn_);
    turn_->store(HeldJob{turn_->now(), std::move(job)});
  }

  /// Any stage may have lost a cancellation or a revision, or may never have had it.
  void repeat_changes(const BookedOrder& order, const FoundOrder& found) {
    if (!order.cancelled && order.revision == 0) return;
    const Revise revise = found.revise && found.revise->revision == order.revision
                              ? *found.revise
                              : Revise{order.number, order.revision, order.paused, order.spec};
    for (const StageId stage : order.stages()) {
      outboxes_[Address::of(stage)].preamble.push_back(
          order.cancelled ? Message(Cancel{order.number}) : Message(revise));
    }
  }

  void forget_closed_orders() {
    for (const auto& [number, found] : survey_->orders()) {
      const auto order = book_.orders.find(number);
      if (order != book_.orders.end() && !order->second.is_closed()) continue;
      for (const Address stage : found.remembered_by)
        outboxes_[stage].preamble.emplace_back(Forget{number});
    }
  }

  std::vector<Recovery::Member> store_outboxes() {
    std::vector<Recovery::Member> members;
    for (const Address agent : directory_->agents()) {
      const bool is_machine = agent.role() == Address::Role::machine;
      members.push_back({agent, survey_->keeps_jobs(agent), outboxes_[agent].preamble.size(),
                         is_machine ? new_epoch(agent.machine()) : 0});
    }
    for (auto& [stage, outbox] : outboxes_) {
      LinkCount count{stage};
      std::ranges::move(outbox.jobs, std::back_inserter(outbox.preamble));
      for (Message& message : outbox.preamble) {
        turn_->store(Outgoing{stage, ++count.sent,
                              std::make_shared<Contents>(Contents{std::move(message)})});
      }
      if (count.sent > 0) turn_->store(count);
    }
    return members;
  }

  const Directory* directory_;
  const Journals* journals_;
  const std::vector<Fact>* facts_;  ///< The coordinator's.
  const FloorSurvey* survey_;
  Turn* turn_;
  bool is_intact_;  ///< Whether the coordinator's journal is.
  RecoveredBook book_;
  History history_;
  std::string user_;
  RecoveryReport report_;
  std::map<Address, Outbox> outboxes_;
  std::set<JobId> unfinished_jobs_;  ///< Those on the floor, which keep their bookings.
};

}  // namespace

void rebuild_shop(const Directory& directory, std::uint64_t seed, const Journals& journals,
                  const FloorSurvey& survey, Turn& turn) {
  ShopRebuilder(directory, seed, journals, survey, turn).run();
}

}  // namespace takt
