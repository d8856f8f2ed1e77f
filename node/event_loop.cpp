#include "node/event_loop.h"

#include <boost/asio/io_context.hpp>
#include <boost/asio/steady_timer.hpp>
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

  zmq::context_t zeromq;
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

boost::asio::io_context& EventLoop::asio() {
  return parts_->asio;
}

zmq::context_t& EventLoop::zeromq() {
  return parts_->zeromq;
}

}  // namespace takt
