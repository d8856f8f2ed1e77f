#include "node/system/event_loop.h"

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <ctime>
#include <list>
#include <utility>
#include <zmq.hpp>

#include "shop/check.h"

namespace takt {

struct EventLoop::Impl {
  struct Ticker {
    boost::asio::steady_timer timer;
    std::chrono::milliseconds period;
    std::function<void()> tick;

    void schedule() {
      timer.expires_after(period);
      timer.async_wait([this](const boost::system::error_code& error) {
        if (error) return;
        schedule();
        tick();
      });
    }
  };

  static constexpr int kMaxSockets = 16384;
  zmq::context_t zeromq{1, kMaxSockets};
  boost::asio::io_context asio{1};
  std::list<Ticker> tickers;
};

EventLoop::EventLoop() : impl_(std::make_unique<Impl>()) {}

EventLoop::~EventLoop() = default;

void EventLoop::run_until(const std::function<bool()>& done) {
  impl_->asio.restart();
  while (!done()) {
    const std::size_t handlers_run = impl_->asio.run_one();
    TAKT_CHECK(handlers_run > 0, "a running loop has something to wait for");
  }
}

void EventLoop::poll() {
  impl_->asio.restart();
  impl_->asio.poll();
}

void EventLoop::every(std::chrono::milliseconds period, std::function<void()> tick) {
  impl_->tickers.push_back({boost::asio::steady_timer(impl_->asio), period, std::move(tick)});
  impl_->tickers.back().schedule();
}

void EventLoop::post(std::function<void()> handler) {
  boost::asio::post(impl_->asio, std::move(handler));
}

boost::asio::io_context& EventLoop::asio() {
  return impl_->asio;
}

zmq::context_t& EventLoop::zeromq() {
  return impl_->zeromq;
}

Time link_time() {
  timespec now{};
  clock_gettime(CLOCK_BOOTTIME, &now);
  return Time(kSecond * now.tv_sec + Duration(now.tv_nsec / 1000));
}

struct Timer::Impl {
  boost::asio::steady_timer timer;
  std::function<void()> handler;
  Time at = kNever;
};

Timer::Timer(EventLoop& loop, std::function<void()> handler)
    : impl_(std::make_unique<Impl>(
          Impl{boost::asio::steady_timer(loop.asio()), std::move(handler)})) {}

Timer::~Timer() = default;

void Timer::fire_by(Time at) {
  if (at >= impl_->at) return;
  impl_->at = at;
  // Asio counts nanoseconds, which a distant time would overflow. Firing early does no harm.
  impl_->timer.expires_after(std::chrono::microseconds(std::min(at - link_time(), kHour).micros()));
  impl_->timer.async_wait([impl = impl_.get()](const boost::system::error_code& error) {
    if (error) return;
    impl->at = kNever;
    impl->handler();
  });
}

}  // namespace takt
