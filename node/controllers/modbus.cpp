#include <fmt/core.h>
#include <modbus/modbus.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <span>
#include <thread>

#include "node/controllers/kinds.h"
#include "node/controllers/polled_device.h"

// The register map is in docs/controllers.md, and deploy/takt_station.st is the PLC's side.

namespace takt::controllers {
namespace {

// The offsets of the holding registers from the base address.
constexpr int kOurHeartbeat = 0;
constexpr int kCommandId = 1;
constexpr int kJobBlock = 2;      ///< attempt; setup and time; order, operation and family
constexpr int kReportBlock = 64;  ///< heartbeat, started, done, failed, state
constexpr int kReportRegisters = 5;
constexpr std::size_t kRegistersPerText = 16;

struct ModbusSettings {
  std::string host;
  int port = 0;
  int unit = 0;
  int base = 0;
  bool low_word_first = false;
  Duration poll;
};

class ModbusLink final : public DeviceLink {
 public:
  ModbusLink(ModbusSettings settings, Duration timeout)
      : settings_(std::move(settings)),
        context_(
            modbus_new_tcp_pi(settings_.host.c_str(), std::to_string(settings_.port).c_str())) {
    check(context_ ? 0 : -1);
    const std::int64_t micros = timeout.micros() / 2;
    check(modbus_set_response_timeout(context_.get(),
                                      static_cast<std::uint32_t>(micros / kSecond.micros()),
                                      static_cast<std::uint32_t>(micros % kSecond.micros())));
    check(modbus_set_slave(context_.get(), settings_.unit));
    check(modbus_connect(context_.get()));
  }

  std::optional<Reading> poll() override {
    std::this_thread::sleep_for(std::chrono::microseconds(settings_.poll.micros()));
    write(kOurHeartbeat, std::array{++heartbeat_});
    std::array<std::uint16_t, kReportRegisters> report{};
    check(modbus_read_registers(context_.get(), settings_.base + kReportBlock, kReportRegisters,
                                report.data()));
    const auto [heartbeat, started, done, failed, state] = report;
    // A PLC that has stopped scanning still answers, with old values.
    if (std::exchange(their_heartbeat_, heartbeat).value_or(heartbeat) == heartbeat)
      return std::nullopt;
    return Reading{started, done, failed, static_cast<PackMl>(state)};
  }

  /// The id is written last and separately, because a PLC scan may see only part of a write.
  void send(const Command& command) override {
    std::vector<std::uint16_t> job{static_cast<std::uint16_t>(command.attempt)};
    for (const Duration time : {command.setup, command.time}) add_milliseconds(time, job);
    for (const std::string& text : {command.order, command.operation, command.family})
      add_text(text, job);
    write(kJobBlock, job);
    write(kCommandId, std::array{command.id});
  }

 private:
  struct Free {
    void operator()(modbus_t* context) const {
      modbus_close(context);
      modbus_free(context);
    }
  };

  /// After a timeout, each reply would answer the previous request. So any failure ends the
  /// connection.
  void check(int result) const {
    if (result < 0)
      throw std::runtime_error(fmt::format("Modbus at {}:{}: {}", settings_.host, settings_.port,
                                           modbus_strerror(errno)));
  }

  void write(int offset, std::span<const std::uint16_t> values) {
    check(modbus_write_registers(context_.get(), settings_.base + offset,
                                 static_cast<int>(values.size()), values.data()));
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
  std::unique_ptr<modbus_t, Free> context_;
  std::uint16_t heartbeat_ = 0;
  std::optional<std::uint16_t> their_heartbeat_;
};

}  // namespace

OpenDevice modbus(ParameterReader& parameters) {
  const ModbusSettings settings{
      text_of(parameters, "host"),
      parameters.integer("port", MODBUS_TCP_DEFAULT_PORT, 1, UINT16_MAX),
      parameters.integer("unit", 1, 0, MODBUS_TCP_SLAVE),
      parameters.integer("base", 0, 0, UINT16_MAX - kReportBlock - kReportRegisters + 1),
      parameters.word("word_order", {"high-first", "low-first"}) == "low-first",
      parameters.positive_time("poll", kMillisecond * 50 / length_of(parameters.unit()))};
  constexpr int kLastUnit = 247;
  if (settings.unit > kLastUnit && settings.unit != MODBUS_TCP_SLAVE) {
    throw InputError(parameters.find("unit")->location, "a unit must be from 0 to 247, or 255");
  }
  if (settings.poll > kSecond / 2)
    throw InputError(parameters.find("poll")->location, "a poll must be at most 500ms");
  return [settings](const DeviceServices& services) {
    return poll_on_thread(services, services.timeout, [settings, timeout = services.timeout] {
      return std::make_unique<ModbusLink>(settings, timeout);
    });
  };
}

}  // namespace takt::controllers
