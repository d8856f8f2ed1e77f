#include "node/controllers/kinds.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "agents/settings.h"
#include "node/controllers/polled_device.h"
#include "shop/limits.h"
#include "shop/text.h"

namespace takt {
namespace {

using controllers::KindInput;

struct ControllerKind {
  std::string_view name;
  std::string_view summary;
  DeviceConfig (*read)(KindInput&);
  /// Whether any key but `timeout` may be the user's own, with a value that means nothing to Takt.
  bool has_own_keys = false;
};

constexpr auto kControllerKinds = std::to_array<ControllerKind>({
    {"manual", "a page for a tablet, which may watch the machine (listen, mtconnect, ...)",
     controllers::manual},
    {"modbus", "Modbus TCP (host, port, unit, base, word_order, poll)", controllers::modbus},
    {"mqtt", "JSON through a broker (host, port, topic, ca_file, username, password_file, ...)",
     controllers::mqtt},
    {"opcua", "OPC UA, through a bridge in Python (url, prefix, python, certificate_file, ...)",
     controllers::opcua},
    {"program", "your own, which exchanges lines of JSON (command, and any others)",
     controllers::program, true},
});

constexpr Duration kDefaultDeviceTimeout = kSecond * 2;
/// The defaults of `start_timeout` and `ready_timeout`, as multiples of `timeout`.
constexpr int kTimeoutsToStart = 3;
constexpr int kTimeoutsToGetReady = 30;

Duration read_time(KindInput& input, const char* key, Duration fallback) {
  return input.parameters.positive_time(key, fallback / length_of(input.parameters.unit()));
}

/// Reads the keys that every kind has.
ControllerConfig read_common_keys(KindInput& input, const ControllerKind& kind) {
  const Duration timeout = read_time(input, "timeout", kDefaultDeviceTimeout);
  ControllerConfig config{
      std::string(kind.name),
      {timeout, timeout * kTimeoutsToStart, false, timeout * kTimeoutsToGetReady},
      kDefaultOverrunFactor};
  DeviceTiming& timing = config.timing;
  if (timeout < kMillisecond * 100 || timing.command_lifetime() > kMaxCommandLifetime)
    throw input.error("timeout", "a controller's timeout must be from 100ms to 60s");

  const auto read_if_given = [&](const char* key, const auto& read) {
    try {
      if (input.parameters.find(key) != nullptr) read(key);
    } catch (const InputError&) {
      if (!kind.has_own_keys) throw;
    }
  };
  read_if_given("start_timeout", [&](const char* key) {
    const Duration given = read_time(input, key, timing.start_timeout);
    if (given < timeout)
      throw input.error(
          key, "'start_timeout' must be at least 'timeout', as one reading may take so long");
    timing.start_timeout = given;
    timing.start_timeout_is_set = true;
  });
  read_if_given("ready_timeout", [&](const char* key) {
    timing.ready_timeout = read_time(input, key, timing.ready_timeout);
  });
  read_if_given("overrun", [&](const char* key) {
    config.overrun_factor = input.parameters.number(key, kDefaultOverrunFactor, 1, kMaxNumber);
  });
  return config;
}

}  // namespace

std::string KindInput::text(std::string_view key, const char* fallback) {
  const Parameter* parameter = parameters.find(key);
  if (parameter != nullptr && (fallback != nullptr || !parameter->value.empty()))
    return parameter->value;
  if (fallback != nullptr) return fallback;
  throw error(key,
              fmt::format("a {} controller needs {}; add it", parameters.spec().name, quote(key)));
}

std::string KindInput::host() {
  std::string name = text("host");
  // An IPv6 address has at least two colons.
  if (name.find_first_of("/ []@") == std::string::npos && std::ranges::count(name, ':') != 1)
    return name;
  throw error(
      "host",
      quote(name) + " is not a host; write only its name or IP address, and any port as 'port'");
}

InputError KindInput::error(std::string_view key, const std::string& message) {
  const Parameter* parameter = parameters.find(key);
  return {parameter != nullptr ? parameter->location : parameters.spec().location, message};
}

std::unique_ptr<Device> ControllerConfig::open(const DeviceServices& services) const {
  return device.connector ? poll_on_thread(*device.connector, services.context, timing.timeout)
                          : device.open(services);
}

ControllerConfig read_controller(const RuleSpec& spec, const std::string& machine, TimeUnit unit) {
  RuleSpec named = spec;
  if (named.name.empty()) named.name = kDefaultController;
  const ControllerKind& kind = row_named(kControllerKinds, named.name, named, "controller");
  KindInput input{ParameterReader(named, unit), machine};
  ControllerConfig config = read_common_keys(input, kind);
  input.timeout = config.timing.timeout;
  config.device = kind.read(input);
  input.parameters.finish();
  return config;
}

std::vector<Listing> list_controllers() {
  return listing_of(kControllerKinds);
}

}  // namespace takt
