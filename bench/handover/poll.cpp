// takt_poll prints the microseconds that a bare ZeroMQ poll of six processes takes: a question to
// each, and all their answers.

#include <fmt/core.h>

#include <chrono>
#include <string>
#include <vector>
#include <zmq.hpp>

#include "handover.h"

namespace {

constexpr int kPeers = 6;
constexpr int kWarmUpPolls = 200;
constexpr int kPolls = 3000;

void echo(const std::string& endpoint) {
  zmq::context_t context;
  zmq::socket_t socket(context, zmq::socket_type::dealer);
  socket.connect(endpoint);
  zmq::message_t message;
  while (socket.send(message, zmq::send_flags::none) && socket.recv(message)) {
  }
}

/// The sender of the next message.
std::string receive(zmq::socket_t& socket) {
  zmq::message_t peer;
  zmq::message_t body;
  if (!socket.recv(peer) || !socket.recv(body)) std::abort();
  return peer.to_string();
}

}  // namespace

int main() {
  const std::string endpoint = fmt::format("ipc://@takt-poll-{}", getpid());
  for (int i = 0; i < kPeers; ++i) takt::handover::in_child([&] { echo(endpoint); });
  zmq::context_t context;
  zmq::socket_t socket(context, zmq::socket_type::router);
  socket.bind(endpoint);
  std::vector<std::string> peers(kPeers);
  for (std::string& peer : peers) peer = receive(socket);

  const std::string question(64, '?');
  const auto poll = [&](int times) {
    for (int i = 0; i < times; ++i) {
      for (const std::string& peer : peers) {
        socket.send(zmq::buffer(peer), zmq::send_flags::sndmore);
        socket.send(zmq::buffer(question), zmq::send_flags::none);
      }
      for (int answers = 0; answers < kPeers; ++answers) receive(socket);
    }
  };
  poll(kWarmUpPolls);
  const auto began = std::chrono::steady_clock::now();
  poll(kPolls);
  const std::chrono::duration<double, std::micro> all = std::chrono::steady_clock::now() - began;
  fmt::print("{}\n", all.count() / kPolls);
}
