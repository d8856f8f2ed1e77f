#include "node/controllers/mqtt_connection.h"

#include <fmt/core.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <mutex>
#include <new>
#include <utility>

#include "node/system/event_loop.h"
#include "node/system/tcp.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr int kAtMostOnce = 0;
constexpr int kAtLeastOnce = 1;
constexpr int kKeepAliveSeconds = 5;
constexpr int kLoopMilliseconds = 20;

}  // namespace

MqttConnection::MqttConnection(MqttLogin login, const NodeDirectory& directory,
                               const std::optional<MqttMessage>& will, Duration timeout)
    : login_(std::move(login)),
      timeout_(std::max(timeout, kSecond * kKeepAliveSeconds)),
      broker_("the broker at " + host_and_port(login_.host, login_.port)),
      client_(nullptr, mosquitto_destroy) {
  static std::once_flag initialized;
  std::call_once(initialized, mosquitto_lib_init);
  // libmosquitto would wait for minutes for a host that does not answer, and not name the cause.
  close(connect_to_device(login_.host, login_.port, timeout_));
  try {
    connect(directory, will);
  } catch (const LinkError&) {
    // An older broker may refuse the version in any way, even by closing the connection.
    uses_version_5_ = false;
    connect(directory, will);
  }
  forbid_late_delivery(mosquitto_socket(client_.get()), timeout / 2);
}

void MqttConnection::connect(const NodeDirectory& directory,
                             const std::optional<MqttMessage>& will) {
  client_.reset(mosquitto_new(login_.client_id.c_str(), true, this));
  if (!client_) throw std::bad_alloc();
  connect_result_.reset();
  library_errors_.clear();
  mosquitto_int_option(client_.get(), MOSQ_OPT_PROTOCOL_VERSION,
                       uses_version_5_ ? MQTT_PROTOCOL_V5 : MQTT_PROTOCOL_V311);
  mosquitto_int_option(client_.get(), MOSQ_OPT_TCP_NODELAY, 1);
  set_callbacks();
  set_credentials(directory);
  if (will) {
    check(mosquitto_will_set(client_.get(), will->topic.c_str(),
                             static_cast<int>(will->payload.size()), will->payload.data(),
                             kAtLeastOnce, true));
  }
  check(mosquitto_connect(client_.get(), login_.host.c_str(), login_.port, kKeepAliveSeconds));
  for (const Time deadline = link_time() + timeout_; !connect_result_;) {
    check(mosquitto_loop(client_.get(), kLoopMilliseconds, 1));
    if (link_time() < deadline) continue;
    throw LinkError("address", broker_ + " does not answer in MQTT; check 'port'");
  }
}

void MqttConnection::set_callbacks() {
  mosquitto_connect_callback_set(client_.get(), [](mosquitto* /*client*/, void* self, int result) {
    static_cast<MqttConnection*>(self)->connect_result_ = result;
  });
  mosquitto_subscribe_callback_set(client_.get(), [](mosquitto* /*client*/, void* self, int /*id*/,
                                                     int count, const int* granted) {
    if (count > 0 && *granted >= MQTT_RC_UNSPECIFIED)
      static_cast<MqttConnection*>(self)->subscription_is_refused_ = true;
  });
  mosquitto_message_callback_set(
      client_.get(), [](mosquitto* /*client*/, void* self, const mosquitto_message* message) {
        if (message->payloadlen == 0) return;
        static_cast<MqttConnection*>(self)->received_.push_back(
            {message->topic,
             std::string(static_cast<const char*>(message->payload), message->payloadlen),
             message->retain});
      });
  // Only the library's log says what is wrong with a certificate.
  mosquitto_log_callback_set(
      client_.get(), [](mosquitto* /*client*/, void* self, int level, const char* text) {
        std::string& errors = static_cast<MqttConnection*>(self)->library_errors_;
        if (level == MOSQ_LOG_ERR) errors += (errors.empty() ? "" : " ") + std::string(text);
      });
}

void MqttConnection::set_credentials(const NodeDirectory& directory) {
  const auto readable_path = [&](const char* key, const std::string& file) {
    std::string path = directory.path() / file;
    if (access(path.c_str(), R_OK) == 0) return path;
    throw LinkError("certificate", fmt::format("the {} '{}' cannot be read: {}", key, path,
                                               std::generic_category().message(errno)));
  };
  if (!login_.ca_file.empty()) {
    const bool own = !login_.certificate_file.empty();
    check(mosquitto_tls_set(
        client_.get(), readable_path("ca_file", login_.ca_file).c_str(), nullptr,
        own ? readable_path("certificate_file", login_.certificate_file).c_str() : nullptr,
        own ? readable_path("key_file", login_.key_file).c_str() : nullptr, nullptr));
  }
  if (login_.username.empty()) return;
  std::optional<std::string> password;
  try {
    if (!login_.password_file.empty()) password = directory.read_secret(login_.password_file);
  } catch (const InputError& error) {
    throw LinkError("login", error.what());
  }
  check(mosquitto_username_pw_set(client_.get(), login_.username.c_str(),
                                  password ? password->c_str() : nullptr));
}

void MqttConnection::subscribe(const std::string& topic) {
  check(mosquitto_subscribe(client_.get(), nullptr, topic.c_str(), kAtLeastOnce));
}

void MqttConnection::publish_retained(const std::string& topic, std::string_view payload) {
  check(mosquitto_publish(client_.get(), nullptr, topic.c_str(), static_cast<int>(payload.size()),
                          payload.data(), kAtLeastOnce, true));
}

void MqttConnection::publish_once(const std::string& topic, std::string_view payload,
                                  Duration lifetime) {
  mosquitto_property* properties = nullptr;
  // A broker counts whole seconds, so a message may live for one more than it is given.
  const auto seconds =
      static_cast<std::uint32_t>(std::max(std::floor(lifetime / kSecond) - 1, 1.0));
  if (uses_version_5_)
    check(mosquitto_property_add_int32(&properties, MQTT_PROP_MESSAGE_EXPIRY_INTERVAL, seconds));
  const int result =
      mosquitto_publish_v5(client_.get(), nullptr, topic.c_str(), static_cast<int>(payload.size()),
                           payload.data(), kAtMostOnce, false, properties);
  mosquitto_property_free_all(&properties);
  check(result);
}

std::vector<MqttMessage> MqttConnection::receive() {
  check(mosquitto_loop(client_.get(), kLoopMilliseconds, 1));
  if (subscription_is_refused_)
    throw LinkError("login", broker_ + " refuses the subscription; check its access rules");
  return std::exchange(received_, {});
}

void MqttConnection::check(int result) const {
  if (connect_result_.value_or(0) != 0) throw refusal(*connect_result_);
  if (result == MOSQ_ERR_SUCCESS) return;
  const std::string reason = mosquitto_strerror(result);
  if (result == MOSQ_ERR_TLS || (!connect_result_ && !library_errors_.empty())) throw tls_failure();
  if (connect_result_)
    throw LinkError("link", fmt::format("the link to {} has failed: {}", broker_, reason));
  throw LinkError(
      "certificate",
      broker_ + " closed the connection before the login; " +
          (login_.ca_file.empty()
               ? "check 'port', and give a 'ca_file' if that port is for TLS"
               : "check that 'port' is for TLS, and whether it needs a 'certificate_file'"));
}

/// Any refusal makes the connection fall back to MQTT 3.1.1, so only its codes reach a person.
LinkError MqttConnection::refusal(int code) const {
  if (code == CONNACK_REFUSED_IDENTIFIER_REJECTED) {
    return {"login",
            fmt::format("{} refuses the client id {}; set 'client_id' to one that it allows",
                        broker_, quote(login_.client_id))};
  }
  if (code == CONNACK_REFUSED_NOT_AUTHORIZED || code == CONNACK_REFUSED_BAD_USERNAME_PASSWORD) {
    return {"login", fmt::format("{} says that the client {} is not authorised; check 'username', "
                                 "'password_file' and 'client_id'",
                                 broker_, quote(login_.client_id))};
  }
  return {"login",
          fmt::format("{} refuses the login: {}", broker_, mosquitto_connack_string(code))};
}

LinkError MqttConnection::tls_failure() const {
  const auto says = [&](std::string_view words) {
    return library_errors_.find(words) != std::string::npos;
  };
  if (says("host name verification failed")) {
    return {"certificate",
            fmt::format("the certificate of {} does not have the host name {}; set 'host' to a "
                        "name that it has",
                        broker_, quote(login_.host))};
  }
  if (says("certificate verify failed")) {
    return {"certificate",
            fmt::format("the certificate of {} is not signed by the 'ca_file', or has expired; "
                        "check that file and this computer's clock",
                        broker_)};
  }
  if (says("alert")) {
    return {"certificate",
            fmt::format("{} does not accept Takt's certificate; check 'certificate_file' and "
                        "'key_file' ({})",
                        broker_, library_errors_)};
  }
  return {"certificate", fmt::format("TLS with {} has failed; check 'port' and the certificate "
                                     "files ({})",
                                     broker_, library_errors_)};
}

}  // namespace takt
