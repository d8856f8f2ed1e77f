#include <utility>
#include <vector>

#include "agents/dispatch/queue.h"
#include "agents/stage/routing_trace.h"
#include "agents/stage/stage_buffer.h"

namespace takt {
namespace {

class FirstIdleBuffer final : public StageBuffer {
 public:
  using StageBuffer::StageBuffer;

  Duration work() const override { return queue_.ticket_queue().work(); }

  void each_job(const std::function<void(const Job&)>& visit) const override {
    for (std::size_t position = 0; position < queue_.size(); ++position)
      visit(queue_.job(position));
  }

  std::vector<JobPtr> take(const std::function<bool(const Job&)>& wanted) override {
    std::vector<JobPtr> jobs;
    queue_.take_each(wanted, [&](JobPtr job) { jobs.push_back(std::move(job)); });
    return jobs;
  }

 private:
  struct Match {
    std::size_t position;
    MachineView* machine;
  };

  bool empty() const override { return queue_.empty(); }

  void insert(Ticket ticket, JobPtr job) override {
    ticket.time = ticket.mean_time;
    queue_.insert_by_wait(ticket, std::move(job));
  }

  void offer(Turn& turn) override {
    while (has_idle_machine()) {
      match_jobs(turn.now());
      if (matches_.empty()) return;
      const std::size_t best = stage().rule->pick(tickets_, turn.now());
      if (turn.traces()) trace_match(matches_[best], turn);
      matches_[best].machine->send(queue_.take(matches_[best].position), tickets_[best], turn);
    }
  }

  void trace_match(const Match& match, Turn& turn) const {
    const Job& job = queue_.job(match.position);
    std::vector<RoutingRecord::Option> options;
    for (const auto& [id, time] : job.current_operation().times) {
      const MachineView* machine = stage().machines->find_for(job.current_operation(), id);
      if (machine == nullptr || !machine->is_idle()) continue;
      const Duration setup = machine->profile.setups.between(
          machine->status->activity.tooling, queue_.tickets()[match.position].tooling);
      options.push_back({{}, id, time, setup + time, machine->heard()});
    }
    trace_machine_choice(job, std::move(options), match.machine->profile.id, turn);
  }

  /// Fills `matches_` and `tickets_` with the jobs that some idle machine can do.
  void match_jobs(Time now) {
    matches_.clear();
    tickets_.clear();
    for (std::size_t position = 0; position < queue_.size(); ++position) {
      Ticket ticket = queue_.tickets()[position];
      MachineView* quickest =
          stage().machines->quickest_idle(queue_.job(position).current_operation(), ticket);
      if (quickest == nullptr) continue;
      ticket.next_queue = stage().workloads->at(ticket.next_stage, now);
      matches_.push_back({position, quickest});
      tickets_.push_back(ticket);
      if (stage().rule->is_fifo()) return;
    }
  }

  Queue queue_;
  std::vector<Match> matches_;
  std::vector<Ticket> tickets_;
};

}  // namespace

std::unique_ptr<StageBuffer> make_first_idle_buffer(StageBuffer::Stage stage) {
  return std::make_unique<FirstIdleBuffer>(stage);
}

}  // namespace takt
