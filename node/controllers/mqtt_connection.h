#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "node/controllers/device_link.h"

struct mosquitto;  // NOLINT(readability-identifier-naming): the library names it

namespace takt {

/// How to log in to an MQTT broker. An optional setting is empty if it is not used.
struct MqttLogin {
  std::string host;
  int port = 0;
  std::string client_id;
  std::string ca_file;
  std::string certificate_file;
  std::string key_file;
  std::string username;
  std::string password_file;
};

struct MqttMessage {
  std::string topic;
  std::string payload;
  bool is_retained = false;
};

/// One connection to a broker, with a clean session. It never reconnects, because libmosquitto
/// would then send old messages again. It uses MQTT 5 if the broker accepts that, and otherwise
/// MQTT 3.1.1. Its calls block, and they throw a `LinkError` that names the cause.
class MqttConnection {
 public:
  /// The `will` is retained. The login's relative paths start in `directory`.
  MqttConnection(MqttLogin login, const NodeDirectory& directory,
                 const std::optional<MqttMessage>& will, Duration timeout);
  MqttConnection(const MqttConnection&) = delete;
  MqttConnection& operator=(const MqttConnection&) = delete;
  ~MqttConnection() = default;

  void subscribe(const std::string& topic);
  /// Publishes at QoS 1, for the broker to keep.
  void publish_retained(const std::string& topic, std::string_view payload);
  /// Publishes at QoS 0, which a broker does not queue for an absent client or a cut bridge. Under
  /// MQTT 5, a broker that does queue it also drops it after `lifetime`.
  void publish_once(const std::string& topic, std::string_view payload, Duration lifetime);
  /// Waits briefly, and returns the messages that have come.
  std::vector<MqttMessage> receive();

  /// Returns text such as "the broker at 192.0.2.5:1883".
  const std::string& broker() const { return broker_; }
  bool uses_version_5() const { return uses_version_5_; }

 private:
  void connect(const NodeDirectory& directory, const std::optional<MqttMessage>& will);
  void set_callbacks();
  void set_credentials(const NodeDirectory& directory);
  void check(int result) const;
  LinkError refusal(int code) const;
  LinkError tls_failure() const;

  MqttLogin login_;
  Duration timeout_;
  std::string broker_;
  bool uses_version_5_ = true;
  // The callbacks fill in these four.
  std::optional<int> connect_result_;
  bool subscription_is_refused_ = false;
  std::string library_errors_;
  std::vector<MqttMessage> received_;
  std::unique_ptr<mosquitto, void (*)(mosquitto*)> client_;
};

}  // namespace takt
