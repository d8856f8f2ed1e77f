#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "node/controllers/device.h"
#include "node/storage/state_directory.h"

// A blocking connection to a device, which a driver and `takt controller test` both use.
namespace takt {

/// One thing that was found out about a controller.
struct Finding {
  enum class Result : std::uint8_t { ok, note, error };

  Result result = Result::error;
  /// What it is about, as one word of those that docs/controllers.md lists, such as "address".
  std::string subject;
  /// A clause in lower case. That of an error says what to check.
  std::string text;
};
using ReportFinding = std::function<void(const Finding&)>;

/// The failure of a connection, with its cause.
class LinkError : public std::runtime_error {
 public:
  LinkError(std::string subject, const std::string& text)
      : std::runtime_error(text), subject_(std::move(subject)) {}

  const std::string& subject() const { return subject_; }

 private:
  std::string subject_;
};

/// What a connection needs besides its own settings.
struct LinkContext {
  /// The folder in which a relative path starts.
  NodeDirectory directory;
  /// It may be called from the thread that uses the link.
  ReportFinding report;
  /// Whether the link is for `takt controller test`, which leaves no file and no presence message.
  bool is_test = false;
  /// Whether it must write nothing to the device, since a wrong address could do harm.
  bool is_read_only = false;
  /// What a test knows about the machine's driver, which it must not disturb.
  enum class Driver : std::uint8_t { stopped, unknown, running };
  Driver driver = Driver::stopped;
};

/// One connection to a device. One thread creates, uses and destroys it. Its calls may block for
/// about a timeout, and they throw once the connection has failed. Destroying it discards any
/// command that has not left this computer.
class DeviceLink {
 public:
  DeviceLink() = default;
  DeviceLink(const DeviceLink&) = delete;
  DeviceLink& operator=(const DeviceLink&) = delete;
  virtual ~DeviceLink() = default;

  /// Waits briefly. It returns a reading only if the device has shown that it is alive since the
  /// last call.
  virtual std::optional<Reading> poll() = 0;
  /// Explains why `poll` returns no reading.
  virtual LinkError silence() const = 0;
  /// Does the part of sending that cannot start the machine. It may be repeated.
  virtual void prepare(const Command& /*command*/) {}
  /// Sends a prepared command. It returns false if the device has said that it did not take it.
  virtual bool send(const Command& command) = 0;
  /// Reports what else a person who commissions the machine should know. It starts nothing.
  virtual void inspect(bool /*has_reading*/) {}
};

/// How to reach a device whose settings have been validated.
struct Connector {
  std::function<std::unique_ptr<DeviceLink>(const LinkContext&)> connect;
  /// How long a new link may take to give its first reading.
  Duration first_reading_timeout;
};

/// Like `connect_tcp`, but it throws a `LinkError` about the address.
int connect_to_device(const std::string& host, int port, Duration timeout);

}  // namespace takt
