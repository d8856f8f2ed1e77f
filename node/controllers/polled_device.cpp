#include "node/controllers/polled_device.h"

#include <fmt/core.h>

#include <mutex>
#include <thread>
#include <utility>

#include "node/system/log.h"

namespace takt {
namespace {

constexpr std::chrono::milliseconds kReconnectAfter{500};

class PolledDevice final : public Device {
 public:
  PolledDevice(const DeviceServices& services, Duration first_reading_timeout,
               std::function<std::unique_ptr<DeviceLink>()> connect)
      : machine_(services.machine),
        timeout_(services.timeout),
        first_reading_timeout_(first_reading_timeout),
        connect_(std::move(connect)),
        thread_([this](const std::stop_token& stop) { keep_connected(stop); }) {}

  std::optional<Reading> reading() override {
    const std::scoped_lock lock(mutex_);
    return link_time() - reading_time_ <= timeout_ ? reading_ : std::nullopt;
  }

  void command(const Command& command) override {
    const std::scoped_lock lock(mutex_);
    command_ = command;
    command_time_ = link_time();
  }

 private:
  void keep_connected(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      try {
        run_link(*connect_(), stop);
      } catch (const std::exception& error) {
        log_status(error.what());
      }
      set_reading(std::nullopt);
      take_command();
      std::this_thread::sleep_for(kReconnectAfter);
    }
  }

  void run_link(DeviceLink& link, const std::stop_token& stop) {
    for (Time deadline = link_time() + first_reading_timeout_; !stop.stop_requested();) {
      if (const auto command = take_command()) link.send(*command);
      if (const auto reading = link.poll()) {
        set_reading(reading);
        log_status("the device answers");
        deadline = link_time() + timeout_;
      } else if (link_time() > deadline) {
        throw std::runtime_error("the device shows no sign of life");
      }
    }
  }

  std::optional<Command> take_command() {
    const std::scoped_lock lock(mutex_);
    std::optional<Command> command = std::exchange(command_, std::nullopt);
    return link_time() - command_time_ <= timeout_ / 2 ? command : std::nullopt;
  }

  void set_reading(std::optional<Reading> reading) {
    const std::scoped_lock lock(mutex_);
    reading_ = reading;
    reading_time_ = link_time();
  }

  /// Logs the connection's status if it has changed.
  void log_status(const std::string& status) {
    if (std::exchange(status_, status) != status)
      log_line(fmt::format("controller/{}: {}", machine_, status));
  }

  std::string machine_;
  Duration timeout_;
  Duration first_reading_timeout_;
  std::function<std::unique_ptr<DeviceLink>()> connect_;
  std::string status_;

  /// Guards the next four members.
  std::mutex mutex_;
  std::optional<Reading> reading_;
  Time reading_time_;
  std::optional<Command> command_;
  Time command_time_;
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<Device> poll_on_thread(const DeviceServices& services,
                                       Duration first_reading_timeout,
                                       std::function<std::unique_ptr<DeviceLink>()> connect) {
  return std::make_unique<PolledDevice>(services, first_reading_timeout, std::move(connect));
}

}  // namespace takt
