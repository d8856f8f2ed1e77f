#include <fmt/core.h>

#include <utility>

#include "node/controllers/kinds.h"
#include "node/controllers/mqtt_connection.h"
#include "shop/random.h"
#include "shop/text.h"

namespace takt::controllers {
namespace {

/// A silent device does not mean that the connection to the broker has failed. So a new connection
/// waits this long for its first report.
constexpr Duration kFirstMqttReportTimeout = kMinute;
constexpr std::string_view kOffline = "offline";
constexpr std::size_t kMaxMqttTextBytes = 65'000;

struct MqttSettings {
  MqttLogin login;
  std::string topic;
  Duration timeout;
};

class MqttLink final : public DeviceLink {
 public:
  MqttLink(const MqttSettings& settings, LinkContext context)
      : topic_(settings.topic),
        context_(std::move(context)),
        connection_(login_for(settings.login, context_), context_.directory, will(),
                    settings.timeout) {
    connection_.subscribe(topic("report"));
    if (!context_.is_test) connection_.publish_retained(topic("takt"), "online");
  }

  std::optional<Reading> poll() override {
    std::optional<Reading> reading;
    for (const MqttMessage& message : connection_.receive()) {
      // A retained report is of unknown age.
      has_retained_report_ = has_retained_report_ || message.is_retained;
      if (message.is_retained) continue;
      if (message.payload == kOffline)
        throw LinkError("report", "the device has gone offline from " + connection_.broker());
      reading = Reading::parse(message.payload);
    }
    return reading;
  }

  LinkError silence() const override {
    return {"report",
            fmt::format("no {}report comes on the topic '{}' of {}; check 'topic', the device, "
                        "and any bridge between brokers",
                        has_retained_report_ ? "new " : "", topic("report"), connection_.broker())};
  }

  bool send(const Command& command) override {
    connection_.publish_once(topic("command"), Json::object(command.members()).text(),
                             command.expires - link_time());
    return true;
  }

  void inspect(bool /*has_reading*/) override {
    context_.report(
        {Finding::Result::ok, "login",
         fmt::format("{} accepts it, with MQTT {}; commands go to '{}'", connection_.broker(),
                     connection_.uses_version_5() ? "5" : "3.1.1", topic("command"))});
  }

 private:
  /// A broker closes the older of two connections that have the same client id.
  static MqttLogin login_for(MqttLogin login, const LinkContext& context) {
    if (context.driver != LinkContext::Driver::stopped) login.client_id += "T";
    return login;
  }

  std::optional<MqttMessage> will() const {
    if (context_.is_test) return std::nullopt;
    return MqttMessage{topic("takt"), std::string(kOffline)};
  }

  std::string topic(std::string_view leaf) const { return fmt::format("{}/{}", topic_, leaf); }

  std::string topic_;
  LinkContext context_;
  MqttConnection connection_;
  bool has_retained_report_ = false;
};

std::string read_topic(KindInput& input) {
  const std::string given = input.text("topic", "");
  std::string topic = given.empty() ? "takt/" + input.machine : given;
  if (topic.find_first_of("+#") != std::string::npos) {
    throw input.error("topic", given.empty()
                                   ? fmt::format("the machine's name gives the topic {}, but '+' "
                                                 "and '#' are wildcards in MQTT; add a 'topic' "
                                                 "without them",
                                                 quote(topic))
                                   : "a topic cannot hold '+' or '#'");
  }
  if (!is_printable(topic) || topic.size() > kMaxMqttTextBytes)
    throw input.error("topic", "a topic must be printable text of at most 65,000 bytes");
  return topic;
}

/// With a stable id, a new connection replaces one that was lost silently. Otherwise the old one's
/// will would come later, and leave "offline" retained. The default is 20 letters and digits, which
/// every broker must allow.
std::string read_client_id(KindInput& input, const std::string& topic) {
  const std::string fallback = fmt::format("takt{:016x}", Random(0).of(topic).bits());
  std::string id = input.text("client_id", fallback.c_str());
  if (!id.empty() && is_printable(id) && id.size() <= kMaxMqttTextBytes) return id;
  throw input.error("client_id", "a client id must be printable text, and not empty");
}

}  // namespace

DeviceConfig mqtt(KindInput& input) {
  const auto has = [&](const char* key) { return input.parameters.find(key) != nullptr; };
  const char* if_no_certificate = has("certificate_file") || has("key_file") ? nullptr : "";
  const std::string topic = read_topic(input);
  const MqttLogin login{
      input.host(),
      input.parameters.integer("port", has("ca_file") ? 8883 : 1883, 1, UINT16_MAX),
      read_client_id(input, topic),
      input.text("ca_file", if_no_certificate),
      input.text("certificate_file", if_no_certificate),
      input.text("key_file", if_no_certificate),
      input.text("username", has("password_file") ? nullptr : ""),
      input.text("password_file", "")};
  const auto connect = [settings =
                            MqttSettings{login, topic, input.timeout}](const LinkContext& context) {
    return std::make_unique<MqttLink>(settings, context);
  };
  return {.connector = Connector{connect, kFirstMqttReportTimeout},
          .claims = {{login.host, login.port, fmt::format("the topic '{}'", topic)},
                     {login.host, login.port, fmt::format("the client id '{}'", login.client_id)}}};
}

}  // namespace takt::controllers
