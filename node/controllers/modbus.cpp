#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <thread>

#include "node/controllers/kinds.h"
#include "node/controllers/modbus_connection.h"

// The register map is in docs/controllers.md, and deploy/takt_station.st is the PLC's side.

namespace takt::controllers {
namespace {

// The offsets of the holding registers from the base address.
constexpr int kOurHeartbeat = 0;
constexpr int kCommandId = 1;
constexpr int kJobBlock = 2;      ///< attempt; setup and time; order, operation and family
constexpr int kAgeLimit = 55;     ///< seen heartbeat, greatest age and the id again, after the job
constexpr int kSignature = 62;    ///< `kSignatureWords`, from a PLC that checks the age limit
constexpr int kReportBlock = 64;  ///< heartbeat, started, done, failed, state
constexpr int kReportRegisters = 5;
constexpr std::size_t kRegistersPerText = 16;
/// "TAKT" as one 32-bit value, with the high word first.
constexpr std::array<std::uint16_t, 2> kSignatureWords{0x5441, 0x4B54};
constexpr Duration kAgeUnit = kMillisecond * 100;

struct ModbusSettings {
  std::string host;
  int port = 0;
  int unit = 0;
  int base = 0;
  bool low_word_first = false;
  Duration poll;
  Duration timeout;

  ModbusConnection connect() const { return {host, port, unit, timeout}; }
};

const char* word_order_name(bool low_word_first) {
  return low_word_first ? "low-first" : "high-first";
}

class ModbusLink final : public DeviceLink {
 public:
  ModbusLink(ModbusSettings settings, LinkContext context)
      : settings_(std::move(settings)),
        context_(std::move(context)),
        connection_(settings_.connect()) {
    read_signature();
  }

  std::optional<Reading> poll() override {
    if (!report_.empty()) pause(settings_.poll);
    if (!context_.is_read_only)
      connection_.write(settings_.base + kOurHeartbeat, std::array{++heartbeat_});
    const std::vector<std::uint16_t> last =
        std::exchange(report_, connection_.read(settings_.base + kReportBlock, kReportRegisters));
    // A PLC that has stopped scanning still answers, with old values.
    if (last.empty() || last[0] == report_[0]) return std::nullopt;
    return Reading{report_[1], report_[2], report_[3], static_cast<PackMl>(report_[4]),
                   has_signature_ ? std::optional(report_[0]) : std::nullopt};
  }

  LinkError silence() const override {
    return {"heartbeat",
            fmt::format("the PLC's heartbeat at register address {} does not change; check that "
                        "the PLC is running, and check 'base'",
                        settings_.base + kReportBlock)};
  }

  void prepare(const Command& command) override {
    std::vector<std::uint16_t> job{static_cast<std::uint16_t>(command.attempt)};
    for (const Duration time : {command.setup, command.time}) add_milliseconds(time, job);
    for (const std::string& text : {command.order, command.operation, command.family})
      add_text(text, job);
    if (const auto& limit = command.age_limit) {
      job.push_back(static_cast<std::uint16_t>(limit->heartbeat));
      job.push_back(static_cast<std::uint16_t>(std::max(limit->max_age / kAgeUnit, 1.0)));
      job.push_back(command.id);
    }
    connection_.write(settings_.base + kJobBlock, job);
  }

  /// The id is written last and separately, because a PLC scan may see only part of a write.
  bool send(const Command& command) override {
    return connection_.try_write(settings_.base + kCommandId, std::array{command.id});
  }

  void inspect(bool has_reading) override {
    using Result = Finding::Result;
    const int base = settings_.base;
    if (!has_reading) look_for_heartbeat();
    constexpr unsigned kLastState = static_cast<unsigned>(PackMl::complete);
    if (const unsigned state = report_.at(4);
        state % 256 == 0 && state != 0 && state / 256 <= kLastState) {
      context_.report({Result::error, "word_order",
                       fmt::format("the state is {}, which is {} with its two bytes swapped; turn "
                                   "off byte swapping in the PLC or its gateway",
                                   state, state / 256)});
    }
    connection_.read(base, kAgeLimit);
    context_.report(
        {Result::ok, "registers",
         fmt::format("unit {} has addresses {} to {}; those from {} contain {} {} {} {} {}",
                     settings_.unit, base, base + kReportBlock + kReportRegisters - 1,
                     base + kReportBlock, report_[0], report_[1], report_[2], report_[3],
                     report_[4])});
    const char* order = word_order_name(settings_.low_word_first);
    if (has_signature_) {
      context_.report({Result::ok, "word_order", fmt::format("the PLC uses {} too", order)});
      return;
    }
    std::vector<std::uint16_t> minute;
    add_milliseconds(kMinute * 2, minute);
    context_.report({Result::note, "word_order",
                     fmt::format("the PLC shows no signature, so {} cannot be checked; Takt writes "
                                 "120000 ms as {} and then {}",
                                 order, minute[0], minute[1])});
  }

 private:
  static void pause(Duration length) {
    std::this_thread::sleep_for(std::chrono::microseconds(length.micros()));
  }

  /// An older PLC program may lack these registers, and may refuse them in any way.
  void read_signature() {
    std::vector<std::uint16_t> words;
    try {
      words = connection_.read(settings_.base + kSignature, 2);
    } catch (const ModbusException&) {
      return;
    } catch (const LinkError&) {
      {
        const ModbusConnection closed = std::move(connection_);
      }  // It may allow only one.
      connection_ = settings_.connect();
      return;
    }
    if (settings_.low_word_first) std::ranges::reverse(words);
    has_signature_ = std::ranges::equal(words, kSignatureWords);
    std::ranges::reverse(words);
    if (!std::ranges::equal(words, kSignatureWords)) return;
    throw LinkError("word_order",
                    fmt::format("the word order is wrong: the PLC uses {0}, so it would misread "
                                "every time; write 'word_order: {0}'",
                                word_order_name(!settings_.low_word_first)));
  }

  /// A base that is off by one is the usual mistake, because many manuals count registers from 1.
  void look_for_heartbeat() {
    constexpr int kPolls = 4;
    for (const int base : {settings_.base - 1, settings_.base + 1}) {
      if (base < 0) continue;
      try {
        const std::vector<std::uint16_t> first = connection_.read(base + kReportBlock, 1);
        for (int poll = 0; poll < kPolls; ++poll) {
          pause(settings_.timeout / kPolls);
          if (connection_.read(base + kReportBlock, 1) == first) continue;
          context_.report({Finding::Result::error, "registers",
                           fmt::format("the register at address {} changes, so it may be the "
                                       "heartbeat; try 'base: {}'",
                                       base + kReportBlock, base)});
          return;
        }
      } catch (const ModbusException&) {
        continue;
      }
    }
  }

  void add_milliseconds(Duration time, std::vector<std::uint16_t>& registers) const {
    const auto value =
        static_cast<std::uint32_t>(std::min<std::int64_t>(time.micros() / 1000, UINT32_MAX));
    std::array words{static_cast<std::uint16_t>(value >> 16U), static_cast<std::uint16_t>(value)};
    if (settings_.low_word_first) std::ranges::reverse(words);
    registers.insert(registers.end(), words.begin(), words.end());
  }

  static void add_text(std::string text, std::vector<std::uint16_t>& registers) {
    text.resize(kRegistersPerText * 2);
    for (std::size_t i = 0; i < text.size(); i += 2) {
      registers.push_back(static_cast<std::uint16_t>(static_cast<unsigned char>(text[i]) << 8U |
                                                     static_cast<unsigned char>(text[i + 1])));
    }
  }

  ModbusSettings settings_;
  LinkContext context_;
  ModbusConnection connection_;
  bool has_signature_ = false;
  std::uint16_t heartbeat_ = 0;
  std::vector<std::uint16_t> report_;  ///< The last one that was read.
};

}  // namespace

DeviceConfig modbus(KindInput& input) {
  constexpr int kDefaultPort = 502;
  constexpr int kLastUnit = 247;
  constexpr int kNoUnit = 255;
  constexpr int kRegisters = kReportBlock + kReportRegisters;
  ParameterReader& parameters = input.parameters;
  ModbusSettings settings{
      input.host(),
      parameters.integer("port", kDefaultPort, 1, UINT16_MAX),
      parameters.integer("unit", 1, 0, kNoUnit),
      parameters.integer("base", 0, 0, UINT16_MAX - kRegisters + 1),
      parameters.word("word_order", {"high-first", "low-first"}) == "low-first",
      parameters.positive_time("poll", kMillisecond * 50 / length_of(parameters.unit())),
      input.timeout};
  if (settings.unit > kLastUnit && settings.unit != kNoUnit)
    throw input.error("unit", "a unit must be from 0 to 247, or 255");
  if (settings.poll > kSecond / 2) throw input.error("poll", "a poll must be at most 500ms");
  if (settings.poll >= settings.timeout) {
    throw input.error("poll",
                      "'poll' must be shorter than 'timeout', or the device would count as silent "
                      "between two readings; lower 'poll' or raise 'timeout'");
  }
  settings.poll = std::min(settings.poll, settings.timeout / 4);

  DeviceConfig config{Connector{[settings](const LinkContext& context) {
                                  return std::make_unique<ModbusLink>(settings, context);
                                },
                                settings.timeout}};
  for (int offset = 0; offset < kRegisters; ++offset) {
    if (offset >= kAgeLimit && offset < kReportBlock) continue;
    config.claims.push_back(
        {settings.host, settings.port,
         fmt::format("register address {} of unit {}", settings.base + offset, settings.unit)});
  }
  return config;
}

}  // namespace takt::controllers
