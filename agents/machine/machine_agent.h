#pragma once

#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "agents/agent.h"
#include "agents/dispatch/queue.h"
#include "agents/forecast/forecaster.h"
#include "agents/machine/cycle_time_estimator.h"
#include "agents/machine/operation_timer.h"
#include "agents/machine/sequencer.h"
#include "agents/machine/station_queue.h"
#include "agents/machine/status_publisher.h"
#include "agents/settings.h"

namespace takt {

/// The agent of one machine. It owns the machine's queue and its dispatch rule. It answers requests
/// for forecasts, sends `Start` to its controller, and hands each finished job to its next holder.
/// It starts nothing until the controller has reported its `State`.
class MachineAgent final : public Agent, public ForecastProvider {
 public:
  /// Throws `InputError` if the settings name an invalid rule.
  explicit MachineAgent(MachineSettings settings);

  void handle(Address from, Message& message, Turn& turn) override;
  void recall(const Fact& fact) override;
  void annotate_beat(Beat& beat, Time now) const override;
  void annotate_query(Query& query) const override;
  ForecastProvider* forecast_provider() override { return this; }
  void provide_forecast(const Ticket& job, Time now, Forecast& answer) override;

 private:
  void handle_other(Address from, Message& message, Turn& turn);
  void on(Address from, Handover& handover, Turn& turn);
  void on(Address from, const Ask& ask, Turn& turn);
  void on(Address from, const Workload& workload, Turn& turn);
  void on(Address from, const Cancel& cancel, Turn& turn);
  void on(Address from, const Programme& programme, Turn& turn);
  void on(Address from, const Wake& wake, Turn& turn);
  void on(Address from, const Contact& contact, Turn& turn);
  void on(Address from, const ClockStep& step, Turn& turn);

  // The functions for the controller's reports, which are defined in machine_controller.cpp.
  void on(Address from, const Started& started, Turn& turn);
  void on(Address from, const Done& done, Turn& turn);
  void on(Address from, const Down& down, Turn& turn);
  void on(Address from, const Up& up, Turn& turn);
  void on(Address from, const State& state, Turn& turn);
  /// Compares the outstanding command with the controller's state, and repairs any difference.
  void reconcile(const State& state, Turn& turn);
  /// Clears the outstanding command. Returns its job, or null if the agent does not hold one.
  JobPtr stop_running(Turn& turn);
  void put_in_doubt(JobPtr job, Turn& turn) const;
  void learn_slowness(Turn& turn);
  void store_work(Turn& turn) const {
    if (turn.has_journal()) write_work(turn);
  }
  void write_work(Turn& turn) const;
  /// Replaces the stored copy of a job that has changed while the machine holds it.
  static void store_job(const Job& job, Turn& turn);
  /// Runs the timer if, and only if, the machine is working on its job.
  void update_timer(Turn& turn);
  void set_condition(Condition condition, Duration repair, Turn& turn);

  // The functions for a planner's changes, which are defined in machine_changes.cpp.
  void on(Address from, const Revise& revise, Turn& turn);
  void on(Address from, const MachineUse& use, Turn& turn);
  /// Notes whether a stage has the same settings.
  void on(Address from, const Beat& beat, Turn& turn);
  void set_use(const MachineUse& use);
  /// Goes out of use or back into use if the time has come, and tells the stages how it is.
  void follow_use(Turn& turn);
  /// Queues a job, unless it is paused. A paused job goes back to its stage, except for rework.
  void admit(JobPtr job, Turn& turn);

  // The functions for a station, which are defined in machine_station.cpp.
  void on(Address from, JobList& list, Turn& turn);
  void on(Address from, Pick& pick, Turn& turn);
  void on(Address from, UserList& users, Turn& turn) const;
  /// Follows the phase of the outstanding command. `work` may be null.
  void follow_work(const WorkReport* work, Turn& turn);
  /// Takes the setup, the time and the quantity from the report on an attempt that has ended.
  void apply_work_report(const Done& done, Turn& turn);
  /// Asks for the outstanding command back, if its job is only shown.
  void recall_start(Turn& turn);
  /// Queues a job again that was shown and never began.
  void take_back(JobPtr job, Turn& turn);
  /// Sends the controller the next jobs, and recalls the shown job if a new one is more urgent.
  void list_next_jobs(Turn& turn);

  // The functions for the queue, which are defined in machine_queue.cpp.
  Duration planned_time(const Job& job) const;
  void enqueue(JobPtr job);
  void dispatch(Turn& turn);
  /// Starts the job that is forced, or else any that the sequencer picks.
  void start_chosen_job(Turn& turn);
  /// Hands back the queued jobs that the machine must not keep.
  void give_up_jobs(Turn& turn);
  /// The position of a job that is underway or picked, and so goes first whatever the rule says.
  std::optional<std::size_t> find_forced_job();
  void start(std::size_t position, Turn& turn);
  void send_command(Turn& turn);
  /// The running job has begun. At a station, that is later than its `start`.
  void begin_work(Turn& turn);
  void update_setups();
  bool must_hand_back(const Job& job) const;
  void release_kept_jobs(Turn& turn);
  static void hand_back(JobPtr job, Turn& turn);
  /// Hands a job back to be routed again, at the front of any buffer.
  static void give_up(JobPtr job, Turn& turn);
  void pass_on(JobPtr job, Turn& turn) const;

  /// The activity that is expected at `now`.
  Activity activity(Time now) const { return activity_.after(now - activity_as_of_); }
  /// Brings `activity_` up to `now`, and returns it so that the caller can change it.
  Activity& update_activity(Time now);
  bool is_station() const { return users_version_.has_value(); }
  bool is_picked(const Job& job) const { return may_have_pick_ && station_.is_picked(job); }
  /// Whether there is an outstanding command whose job has not begun.
  bool is_showing() const { return command_ && phase_ == WorkReport::Phase::shown; }

  std::uint64_t& receipt_for(StageId stage);
  void publish(Turn& turn) {
    if (features_.publishes_status) send_status(turn);
  }
  void send_status(Turn& turn);
  /// Sends a `Report`, if the coordinator runs projections. `job` may be null.
  void report(const Job* job, Report::Phase phase, Turn& turn) const {
    if (features_.sends_reports) send_report(job, phase, turn);
  }
  void send_report(const Job* job, Report::Phase phase, Turn& turn) const;

  /// What `Turn::share_backlog` needs.
  PlainBacklog backlog() const;

  /// What most turns need to know of the settings.
  struct Features {
    MachineId id;
    /// Whether the stages keep the queues, so that a job is only an offer. See `StageBuffer`.
    bool takes_offers = false;
    bool keeps_busy_share = false;
    bool has_setups = false;
    bool publishes_status = false;
    bool sends_progress = false;
    bool sends_reports = false;
    bool sends_labels = false;
    bool learns_slowness = false;
    /// Whether jobs start in order of arrival, so that the sequencer has nothing to do.
    bool is_fifo = false;
  };
  static Features features_of(const MachineSettings& settings);

  // A simulation's speed depends on how much memory a turn reads, so the members that every
  // operation uses come first.
  Features features_;
  bool has_pauses_;  ///< Whether the calendar has shifts or closures.
  bool command_is_accepted_ = false;
  bool command_is_recalled_ = false;
  bool command_is_picked_ = false;
  bool running_is_cancelled_ = false;
  bool has_controller_state_ = false;
  bool controller_was_silent_ = false;
  bool may_have_underway_job_ = false;
  bool may_have_pick_ = false;
  bool is_out_of_use_ = false;
  WorkReport::Phase phase_ = WorkReport::Phase::running;  ///< Of the outstanding command.
  EndOfInstantAlarm dispatch_alarm_{Wake::Reason::dispatch};
  std::uint64_t sequence_ = 0;  ///< The last start that the controller is known to have accepted.
  JobPtr running_;
  Activity activity_;
  Time activity_as_of_;
  std::optional<Start> command_;  ///< The outstanding command, for the running job.
  OperationTimer timer_;
  Tooling last_tooling_;  ///< See `MachineWork`.
  /// Only for a station: as `State::users_version`.
  std::optional<std::uint64_t> users_version_;
  Queue queue_;
  std::vector<Receipt> receipts_;
  MachineUse use_;

  MachineSettings settings_;
  /// A stage with other settings may keep no queue, and would send a job straight back.
  std::set<StageId> stages_with_other_settings_;
  std::unique_ptr<DispatchRule> rule_;
  std::unique_ptr<Sequencer> sequencer_;
  Forecaster forecaster_;
  StatusPublisher publisher_;
  CycleTimeEstimator cycle_times_;
  Time restored_timer_start_ = kNever;  ///< See `after_clock_step`.
  Calendar planned_shifts_;  ///< The calendar of the settings, without the maintenance of `use_`.
  std::vector<JobPtr> paused_rework_;
  StationQueue station_;
};

}  // namespace takt
