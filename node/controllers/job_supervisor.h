#pragma once

#include <optional>
#include <string>

#include "agents/protocol/messages.h"
#include "node/controllers/device.h"
#include "node/controllers/handshake.h"
#include "node/controllers/start_watch.h"

namespace takt {

/// The decisions of a driver, for every kind of device: when a command goes out, when its job has
/// ended, and when the job is given up. It keeps two rules.
///
/// - A job is given up only once Takt holds its command nowhere, not even in a socket.
/// - Every wait ends, or is reported as a breakdown or a `DeviceProblem`.
///
/// It has no clock and does no input or output of its own. All times are in link time.
class JobSupervisor {
 public:
  /// What the supervisor needs from its driver.
  class Host {
   public:
    Host() = default;
    Host(const Host&) = delete;
    Host& operator=(const Host&) = delete;
    virtual ~Host() = default;

    /// Stores both or neither. It throws `DiskError`.
    virtual void store(const Handshake& handshake, const StartWatch& watch) = 0;
    virtual void send_to_agent(Message message) = 0;
    virtual void log(const std::string& text) = 0;
  };

  /// How often a command that never left Takt is issued, before its job is given up.
  static constexpr int kMaxIssues = 3;

  /// `host` and `device` must outlive it. `lease` is `LinkTiming::lease_duration`.
  JobSupervisor(Host& host, Device& device, const DeviceTiming& timing, Duration lease)
      : host_(&host),
        device_(&device),
        station_(device.as_station()),
        timing_(timing),
        lease_(lease) {}

  void restore(const Handshake& handshake) { handshake_ = handshake; }
  void restore(const StartWatch& watch) { watch_ = watch; }

  /// Gets the device's status, and reports any change to the agent. Call it many times per second.
  void poll(Time now);
  /// `command` describes the start's job. If the start cannot be accepted now, the agent repeats it
  /// after its next heartbeat.
  void on_start(const Start& start, Command command, Time now);
  /// While the device is silent, there is no `State`, so the agent treats its machine as broken.
  void on_query(const Query& query, Time now);

 private:
  using Outcome = Handshake::Outcome;

  void watch_machine(const Reading& reading, Duration step);
  void follow_command(const Reading& reading, Time now, Duration step);
  void await_echo(Duration step);
  void issue_command(Time now);
  void confirm(Time now);
  void withdraw(std::uint64_t sequence);
  void recall(std::uint64_t sequence);
  /// Ends a start that was never accepted, so that it is ignored if it is still on its way.
  void skip(std::uint64_t sequence, Outcome outcome);
  /// Ends the running command. `reason` is logged, unless it is empty.
  void finish(Outcome outcome, const std::string& reason);
  /// Returns false, and changes nothing, if the journal cannot be written.
  bool store(const Handshake& next);
  void report_condition(const Reading& reading);
  /// Sends `Started` again if the phase of a station's job has changed.
  void report_phase();
  void report_started();
  void update_problem();
  std::string current_problem() const;
  /// Returns the answer to a `Query`, without the token.
  State state() const;
  std::optional<WorkReport::Phase> station_phase() const;

  bool has_job() const { return handshake_.outcome == Outcome::running; }

  Host* host_;
  Device* device_;
  StationDevice* station_;  ///< Null for any other device.
  DeviceTiming timing_;
  Duration lease_;

  Handshake handshake_;
  StartWatch watch_;
  DeviceStatus status_;
  Time last_poll_ = kNever;
  Condition condition_ = Condition::up;
  Duration not_ready_for_;
  Duration overdue_for_;

  /// What is known of the running command only until the driver restarts.
  struct Attempt {
    std::optional<Command> command;
    int issues = 0;
    Time confirmed_until;
    bool is_withdrawn = false;
    /// For how long the device has answered without knowing the command.
    Duration unknown_for;
    std::string last_problem;
    std::optional<WorkReport::Phase> reported_phase;
  };
  Attempt attempt_;

  std::string disk_error_;
  std::string problem_;
  bool agent_has_problem_ = false;
};

}  // namespace takt
