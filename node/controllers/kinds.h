#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "agents/settings.h"
#include "node/controllers/device_link.h"
#include "node/storage/journal.h"
#include "node/system/event_loop.h"
#include "node/transport/cluster_config.h"
#include "node/transport/listen_address.h"
#include "shop/rule_spec.h"

// The kinds of controller that a scenario can name. To add one, write a function in
// `takt::controllers`, and add a row to the table in kinds.cpp.
namespace takt {

/// What a driver provides to its device. The objects that it points to outlive the device.
struct DeviceServices {
  EventLoop* loop;
  Journal* journal;
  LinkContext context;
  const ClusterConfig* cluster;
  LinkTiming link_timing;
  /// Sends a station's pick to the machine's agent. It may be lost.
  std::function<void(const Pick&)> send_pick;
};

/// Something on a server that only one machine can use, such as a register or a topic.
struct Claim {
  std::string host;
  int port = 0;
  /// Such as "the topic 'takt/saw'".
  std::string what;
};

/// A device whose settings have been validated. Nothing is opened until a function is called.
struct DeviceConfig {
  /// For a device that takes commands over a connection. The two functions are then empty.
  std::optional<Connector> connector;
  /// For any other device: opens it for a driver, and reports on it for `takt controller test`.
  std::function<std::unique_ptr<Device>(const DeviceServices&)> open;
  std::function<void(const LinkContext&)> inspect;
  std::vector<Claim> claims;
  /// The address of its web page, if it has one. The port is 0 if the settings give none.
  std::optional<ListenAddress> page;
};

struct ControllerConfig {
  std::string kind;
  DeviceTiming timing;
  double overrun_factor = 0;  ///< As in `MachineSettings`.
  DeviceConfig device;

  std::unique_ptr<Device> open(const DeviceServices& services) const;
};

inline constexpr const char* kDefaultController = "manual";

/// `spec` may be empty, for the default kind. It throws `InputError` for an unknown kind, or for
/// settings that cannot work.
ControllerConfig read_controller(const RuleSpec& spec, const std::string& machine, TimeUnit unit);
/// Returns the name and summary of each kind, for help texts.
std::vector<Listing> list_controllers();

namespace controllers {

/// What the reader of one kind gets.
struct KindInput {
  ParameterReader parameters;
  std::string machine;
  Duration timeout;

  /// Returns the parameter `key`, or `fallback` if it is absent. If `fallback` is null, the
  /// parameter is required, and must not be empty.
  std::string text(std::string_view key, const char* fallback = nullptr);
  /// Returns the required parameter `host`, which must be only a name or an IP address.
  std::string host();
  /// Returns an error at the parameter `key`, or at the controller if that is absent.
  InputError error(std::string_view key, const std::string& message);
};

/// Each of these validates the parameters of one kind, and throws `InputError` for a bad one.
DeviceConfig modbus(KindInput& input);
DeviceConfig mqtt(KindInput& input);
DeviceConfig opcua(KindInput& input);
DeviceConfig program(KindInput& input);
DeviceConfig manual(KindInput& input);

}  // namespace controllers
}  // namespace takt
