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
  void store_work(Turn& turn) const;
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

  void forecast_in_detail(const Ticket& job, Time now, Forecast& answer);
  Duration planned_time(const Job& job) const;
  void enqueue(JobPtr job);
  void dispatch(Turn& turn);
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
  /// Whether there is an outstanding command whose job has not begun.
  bool is_showing() const { return command_ && phase_ == WorkReport::Phase::shown; }

  std::uint64_t& receipt_for(StageId stage);
  void publish(Turn& turn);
  /// Sends a `Report`, if the coordinator runs projections. `job` may be null.
  void report(const Job* job, Report::Phase phase, Turn& turn) const;

  MachineSettings settings_;
  /// Whether the stages keep the queues, so that a job is only an offer. See `StageBuffer`.
  bool takes_offers_;
  /// A stage with other settings may keep no queue, and would send a job straight back.
  std::set<StageId> stages_with_other_settings_;
  std::unique_ptr<DispatchRule> rule_;
  std::unique_ptr<Sequencer> sequencer_;

  // Forecasts read these most often of all, so they lie together.
  Forecaster forecaster_;
  bool is_plain_;  ///< See `Forecaster::is_plain`.
  bool is_out_of_use_ = false;
  Activity activity_;
  Time activity_as_of_;
  Queue queue_;

  StatusPublisher publisher_;
  bool keeps_busy_share_;
  EndOfInstantAlarm dispatch_alarm_{Wake::Reason::dispatch};

  CycleTimeEstimator cycle_times_;
  std::vector<Receipt> receipts_;
  JobPtr running_;
  std::optional<Start> command_;  ///< The outstanding command, for the running job.
  OperationTimer timer_;
  Time restored_timer_start_ = kNever;  ///< See `after_clock_step`.
  bool command_is_accepted_ = false;
  bool running_is_cancelled_ = false;
  bool has_controller_state_ = false;
  bool controller_was_silent_ = false;
  std::uint64_t sequence_ = 0;  ///< The last start that the controller is known to have accepted.
  Tooling last_tooling_;        ///< See `MachineWork`.
  bool may_have_underway_job_ = false;

  MachineUse use_;
  Calendar planned_shifts_;  ///< The calendar of the settings, without the maintenance of `use_`.
  std::vector<JobPtr> paused_rework_;

  /// Only for a station: as `State::users_version`.
  std::optional<std::uint64_t> users_version_;
  StationQueue station_;
  WorkReport::Phase phase_ = WorkReport::Phase::running;  ///< Of the outstanding command.
  bool command_is_recalled_ = false;
  bool command_is_picked_ = false;
};

}  // namespace takt
