#include <fmt/core.h>
#include <mosquitto.h>

#include <utility>

#include "node/controllers/kinds.h"
#include "node/controllers/polled_device.h"

namespace takt::controllers {
namespace {

constexpr int kAtLeastOnce = 1;
constexpr int kKeepAliveSeconds = 5;
constexpr int kLoopMilliseconds = 20;
/// A silent device does not mean that the connection to the broker has failed. So a new connection
/// waits this long for its first report.
constexpr Duration kFirstMqttReportTimeout = kMinute;
constexpr std::string_view kOffline = "offline";

struct MqttSettings {
  std::string host;
  int port = 0;
  std::string topic;
  std::string ca_file;
  std::string certificate_file;
  std::string key_file;
  std::string username;
  std::string password_file;
};

/// Each link is a new client with a clean session, because libmosquitto would resend an old command
/// after reconnecting.
class MqttLink final : public DeviceLink {
 public:
  MqttLink(MqttSettings settings, const NodeDirectory& node_directory)
      : settings_(std::move(settings)),
        client_(mosquitto_new(nullptr, true, this), mosquitto_destroy) {
    check(client_ ? MOSQ_ERR_SUCCESS : MOSQ_ERR_ERRNO);
    secure(node_directory);
    check(mosquitto_will_set(client_.get(), topic("takt").c_str(), kOffline.size(), kOffline.data(),
                             kAtLeastOnce, true));
    mosquitto_connect_callback_set(client_.get(),
                                   [](mosquitto* /*client*/, void* self, int result) {
                                     static_cast<MqttLink*>(self)->connect_result_ = result;
                                   });
    mosquitto_message_callback_set(
        client_.get(), [](mosquitto* /*client*/, void* self, const mosquitto_message* message) {
          // A retained report is of unknown age.
          if (message->retain || message->payloadlen == 0) return;
          static_cast<MqttLink*>(self)->report_.emplace(static_cast<const char*>(message->payload),
                                                        message->payloadlen);
        });
    check(mosquitto_connect(client_.get(), settings_.host.c_str(), settings_.port,
                            kKeepAliveSeconds));
  }

  std::optional<Reading> poll() override {
    const int result = mosquitto_loop(client_.get(), kLoopMilliseconds, 1);
    if (const std::optional<int> connect_result = std::exchange(connect_result_, std::nullopt)) {
      if (*connect_result != 0) fail(mosquitto_connack_string(*connect_result));
      check(mosquitto_subscribe(client_.get(), nullptr, topic("report").c_str(), kAtLeastOnce));
      publish("takt", "online", true);
    }
    check(result);
    const std::optional<std::string> report = std::exchange(report_, std::nullopt);
    if (report == kOffline) fail("the device has gone offline");
    return report ? std::optional(Reading::parse(*report)) : std::nullopt;
  }

  void send(const Command& command) override { publish("command", command.json(), false); }

 private:
  std::string topic(std::string_view leaf) const {
    return fmt::format("{}/{}", settings_.topic, leaf);
  }

  void secure(const NodeDirectory& node_directory) {
    const auto path = [&](const std::string& file) {
      return (node_directory.path() / file).string();
    };
    if (!settings_.ca_file.empty()) {
      const bool own = !settings_.certificate_file.empty();
      const int result =
          mosquitto_tls_set(client_.get(), path(settings_.ca_file).c_str(), nullptr,
                            own ? path(settings_.certificate_file).c_str() : nullptr,
                            own ? path(settings_.key_file).c_str() : nullptr, nullptr);
      if (result != MOSQ_ERR_SUCCESS)
        fail("its ca_file, certificate_file or key_file cannot be read");
    }
    if (settings_.username.empty()) return;
    const bool has_password = !settings_.password_file.empty();
    check(mosquitto_username_pw_set(
        client_.get(), settings_.username.c_str(),
        has_password ? node_directory.read_secret(settings_.password_file).c_str() : nullptr));
  }

  void publish(std::string_view leaf, const std::string& text, bool retain) {
    check(mosquitto_publish(client_.get(), nullptr, topic(leaf).c_str(),
                            static_cast<int>(text.size()), text.data(), kAtLeastOnce, retain));
  }

  void check(int result) const {
    if (result != MOSQ_ERR_SUCCESS) fail(mosquitto_strerror(result));
  }
  [[noreturn]] void fail(std::string_view reason) const {
    throw std::runtime_error(
        fmt::format("MQTT at {}:{}: {}", settings_.host, settings_.port, reason));
  }

  MqttSettings settings_;
  std::unique_ptr<mosquitto, void (*)(mosquitto*)> client_;
  /// The broker's answer to the request to connect, until `poll` has handled it.
  std::optional<int> connect_result_;
  std::optional<std::string> report_;
};

}  // namespace

OpenDevice mqtt(ParameterReader& parameters) {
  const bool tls = parameters.find("ca_file") != nullptr;
  const bool has_certificate =
      parameters.find("certificate_file") != nullptr || parameters.find("key_file") != nullptr;
  const bool has_password = parameters.find("password_file") != nullptr;
  const MqttSettings settings{
      text_of(parameters, "host"),
      parameters.integer("port", tls ? 8883 : 1883, 1, UINT16_MAX),
      text_of(parameters, "topic", ""),
      text_of(parameters, "ca_file", has_certificate ? nullptr : ""),
      text_of(parameters, "certificate_file", has_certificate ? nullptr : ""),
      text_of(parameters, "key_file", has_certificate ? nullptr : ""),
      text_of(parameters, "username", has_password ? nullptr : ""),
      text_of(parameters, "password_file", "")};
  if (settings.topic.find_first_of("+#") != std::string::npos) {
    throw InputError(parameters.find("topic")->location, "a topic cannot hold '+' or '#'");
  }
  return [settings](const DeviceServices& services) {
    MqttSettings own = settings;
    if (own.topic.empty()) own.topic = "takt/" + services.machine;
    mosquitto_lib_init();
    return poll_on_thread(services, kFirstMqttReportTimeout,
                          [own, node_directory = *services.node_directory] {
                            return std::make_unique<MqttLink>(own, node_directory);
                          });
  };
}

}  // namespace takt::controllers
