#include "node/controllers/polled_device.h"

#include <mutex>
#include <thread>
#include <utility>

#include "node/system/event_loop.h"

namespace takt {
namespace {

constexpr std::chrono::milliseconds kReconnectAfter{500};

class PolledDevice final : public Device {
 public:
  PolledDevice(Connector connector, LinkContext context, Duration timeout)
      : connector_(std::move(connector)),
        context_(std::move(context)),
        timeout_(timeout),
        thread_([this](const std::stop_token& stop) { keep_connected(stop); }) {}

  DeviceStatus status() override {
    const std::scoped_lock lock(mutex_);
    drop_if_late();
    if (!status_.reading || link_time() - reading_time_ <= timeout_) return status_;
    return {std::nullopt, status_.progress, "the device has not reported within the timeout"};
  }

  void command(const Command& command) override {
    const std::scoped_lock lock(mutex_);
    command_ = command;
    status_.progress = CommandProgress::waiting;
  }

  void withdraw() override {
    const std::scoped_lock lock(mutex_);
    command_.send_by = {};
  }

 private:
  void keep_connected(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      std::unique_ptr<DeviceLink> link;
      try {
        link = connector_.connect(context_);
        run_link(*link, stop);
      } catch (const std::exception& error) {
        note_silence(error.what());
      }
      link.reset();
      note_closed();
      std::this_thread::sleep_for(kReconnectAfter);
    }
  }

  void run_link(DeviceLink& link, const std::stop_token& stop) {
    const Time opened = link_time();
    for (Time deadline = opened + connector_.first_reading_timeout; !stop.stop_requested();) {
      if (const std::optional<Reading> reading = link.poll()) {
        note_reading(*reading);
        if (reading->is_resting()) send_waiting_command(link, *reading);
        deadline = link_time() + timeout_;
      } else if (link_time() > deadline) {
        throw link.silence();
      } else if (link_time() > opened + timeout_ && deadline > link_time() + timeout_) {
        note_silence(link.silence().what());  // The link is kept, but a person is told already.
      }
      const std::scoped_lock lock(mutex_);
      if (status_.progress == CommandProgress::in_transit && link_time() > command_.expires)
        throw std::runtime_error("the device has not taken a command, so its driver reconnects");
    }
  }

  void send_waiting_command(DeviceLink& link, const Reading& reading) {
    std::unique_lock lock(mutex_);
    drop_if_late();
    if (status_.progress != CommandProgress::waiting) return;
    Command command = command_;
    lock.unlock();
    command.limit_age(reading, link_time());
    link.prepare(command);

    // That may have taken long, so the command may have been dropped, or even replaced.
    lock.lock();
    drop_if_late();
    if (status_.progress != CommandProgress::waiting || command_.expires != command.expires) return;
    status_.progress = CommandProgress::in_transit;
    lock.unlock();
    if (link.send(command)) return;
    lock.lock();
    status_.progress = CommandProgress::waiting;
  }

  /// The caller holds the lock.
  void drop_if_late() {
    if (status_.progress == CommandProgress::waiting && link_time() > command_.send_by)
      status_.progress = CommandProgress::dropped;
  }

  void note_reading(const Reading& reading) {
    const std::scoped_lock lock(mutex_);
    status_.reading = reading;
    status_.problem.clear();
    reading_time_ = link_time();
    if (status_.progress == CommandProgress::in_transit && reading.mentions(command_.id))
      status_.progress = CommandProgress::settled;
  }

  void note_silence(std::string cause) {
    const std::scoped_lock lock(mutex_);
    status_.reading.reset();
    status_.problem = std::move(cause);
  }

  void note_closed() {
    const std::scoped_lock lock(mutex_);
    if (status_.progress == CommandProgress::in_transit)
      status_.progress = CommandProgress::settled;
  }

  Connector connector_;
  LinkContext context_;
  Duration timeout_;

  /// Guards the next three members.
  std::mutex mutex_;
  DeviceStatus status_{.problem = "its driver is connecting to the device"};
  Time reading_time_;
  Command command_;
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<Device> poll_on_thread(Connector connector, LinkContext context, Duration timeout) {
  return std::make_unique<PolledDevice>(std::move(connector), std::move(context), timeout);
}

}  // namespace takt
