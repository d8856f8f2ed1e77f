#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "agents/protocol/station_messages.h"
#include "formats/json.h"
#include "node/controllers/reading.h"

// The interface between a driver and a real machine. docs/controllers.md describes the handshake.
namespace takt {

/// The time limits of one controller.
struct DeviceTiming {
  /// A device that has not reported for this long is silent.
  Duration timeout;
  /// How long the machine may rest after the device has echoed a start.
  Duration start_timeout;
  /// Whether the user has set `start_timeout`, so that it applies to any device. See `StartWatch`.
  bool start_timeout_is_set = false;
  /// How long a device that has no job of Takt's may be not ready, before it counts as broken.
  Duration ready_timeout;

  /// How long after a command was issued Takt may still send it.
  Duration send_window() const { return timeout * 2; }
  /// How long after a command was issued it may still start. No job falls in doubt before that.
  /// The OPC UA bridge relies on the half timeout too.
  Duration command_lifetime() const { return send_window() + timeout / 2; }
};

/// The command to a device to do one attempt at an operation. Its durations are in real time.
struct Command {
  /// Lets a device tell by its own clock that a command is late. The device must not start the
  /// command if its heartbeat took this value more than `max_age` ago.
  struct AgeLimit {
    std::uint64_t heartbeat = 0;
    Duration max_age;
  };

  CommandId id = 0;
  std::string order;
  std::string operation;
  std::string stage;
  std::string family;
  std::uint32_t attempt = 1;
  Duration setup;
  Duration time;
  // Only a station uses the next three. They are not in `members`.
  Quantity quantity = 0;  ///< As `Job::quantity`.
  std::string product;    ///< It is empty for a one-off product.
  Time due = kNever;      ///< In shop time.
  /// The ends of its send window and of its lifetime, in link time.
  Time send_by;
  Time expires;
  /// Only for a device that reports its heartbeat, because another may refuse unknown keys.
  std::optional<AgeLimit> age_limit;

  /// Starts its send window and its lifetime.
  void issue(Time now, const DeviceTiming& timing) {
    send_by = now + timing.send_window();
    expires = now + timing.command_lifetime();
  }
  /// Sets `age_limit` from a reading that was made no later than `now`.
  void limit_age(const Reading& reading, Time now) {
    if (reading.heartbeat) age_limit = {*reading.heartbeat, expires - now};
  }
  /// Returns the members of its JSON object.
  Json::Members members() const;
};

/// How far the last command has got.
enum class CommandProgress : std::uint8_t {
  waiting,     ///< Takt has yet to send it.
  dropped,     ///< It was not sent, and will not be.
  in_transit,  ///< It was sent on a connection that is still open, and the device has not echoed
               ///< it.
  settled,     ///< The device has it, or its connection is closed. Takt holds it nowhere.
};

struct DeviceStatus {
  /// It is empty if the connection has failed, or if there was no reading within the timeout.
  std::optional<Reading> reading;
  CommandProgress progress = CommandProgress::settled;
  /// Why there is no reading, or what else needs a person. It is empty if nothing does.
  std::string problem;
};

/// What a station adds to a `Device`. It shows a command, and keeps it until a person starts it.
class StationDevice {
 public:
  StationDevice() = default;
  StationDevice(const StationDevice&) = delete;
  StationDevice& operator=(const StationDevice&) = delete;
  virtual ~StationDevice() = default;

  /// The shown job may be started until this link time.
  virtual void permit_start(Time until) = 0;
  /// Takes the command off the page, unless a person has started or ended it. It returns whether
  /// the command can now never start, and may throw `DiskError`.
  virtual bool recall(CommandId id) = 0;
  /// Returns what is stored about the command. It is empty if an earlier release has ended it.
  virtual std::optional<WorkReport> work_on(CommandId id) const = 0;

  /// Shows the jobs that come after the present one. They have no ids.
  virtual void show_next(std::vector<Command> jobs) = 0;
  virtual void set_users(const UserList& users) = 0;
  /// Returns the version of the last `UserList` that has reached the journal.
  virtual std::uint64_t users_version() const = 0;
};

/// A real machine, as its driver sees it. Only the loop's thread may use it, and no call waits for
/// the machine. A device that stores its state may throw `DiskError` from `command` and `withdraw`.
class Device {
 public:
  Device() = default;
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  virtual ~Device() = default;

  /// The driver calls it many times per second.
  virtual DeviceStatus status() = 0;
  /// Sends the command at most once, and not after its `send_by`. If it is still in transit when it
  /// expires, the device closes that connection.
  virtual void command(const Command& command) = 0;
  /// Takes back the last command, if that is still possible. Work that has begun continues.
  virtual void withdraw() = 0;
  /// Returns null unless an operator starts each job.
  virtual StationDevice* as_station() { return nullptr; }
};

}  // namespace takt
