#include "node/system/event_loop.h"

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <ctime>
#include <list>
#include <stdexcept>
#include <utility>
#include <zmq.hpp>

namespace takt {

struct EventLoop::Parts {
  struct Ticker {
    boost::asio::steady_timer timer;
    std::chrono::milliseconds period;
    std::function<void()> tick;

    void wind() {
      timer.expires_after(period);
      timer.async_wait([this](const boost::system::error_code& error) {
        if (error) return;
        wind();
        tick();
      });
    }
  };

  static constexpr int kMostSockets = 16384;
  zmq::context_t zeromq{1, kMostSockets};
  boost::asio::io_context asio{1};
  std::list<Ticker> tickers;
};

EventLoop::EventLoop() : parts_(std::make_unique<Parts>()) {}

EventLoop::~EventLoop() = default;

void EventLoop::run_until(const std::function<bool()>& done) {
  parts_->asio.restart();
  while (!done()) {
    if (parts_->asio.run_one() == 0) throw std::logic_error("the loop has nothing to wait for");
  }
}

void EventLoop::poll() {
  parts_->asio.restart();
  parts_->asio.poll();
}

void EventLoop::every(std::chrono::milliseconds period, std::function<void()> tick) {
  parts_->tickers.push_back({boost::asio::steady_timer(parts_->asio), period, std::move(tick)});
  parts_->tickers.back().wind();
}

void EventLoop::post(std::function<void()> handler) {
  boost::asio::post(parts_->asio, std::move(handler));
}

boost::asio::io_context& EventLoop::asio() {
  return parts_->asio;
}

zmq::context_t& EventLoop::zeromq() {
  return parts_->zeromq;
}

Time link_time() {
  timespec now{};
  clock_gettime(CLOCK_BOOTTIME, &now);
  return Time(kSecond * now.tv_sec + Duration(now.tv_nsec / 1000));
}

struct Timer::Parts {
  boost::asio::steady_timer timer;
  std::function<void()> handler;
  Time at = kNever;
};

Timer::Timer(EventLoop& loop, std::function<void()> handler)
    : parts_(std::make_unique<Parts>(
          Parts{boost::asio::steady_timer(loop.asio()), std::move(handler)})) {}

Timer::~Timer() = default;

void Timer::ring_by(Time at) {
  if (at >= parts_->at) return;
  parts_->at = at;
  // Asio counts nanoseconds, which a distant time would overflow. Firing early does no harm.
  parts_->timer.expires_after(
      std::chrono::microseconds(std::min(at - link_time(), kHour).micros()));
  parts_->timer.async_wait([parts = parts_.get()](const boost::system::error_code& error) {
    if (error) return;
    parts->at = kNever;
    parts->handler();
  });
}

}  // namespace takt
