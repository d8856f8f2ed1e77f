#include "node/lockstep_agent.h"

#include <fmt/core.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>

#include "node/transport/socket.h"
#include "node/wire/codec.h"
#include "shop/input_error.h"
#include "shop/text.h"

namespace takt {
namespace {

/// ZeroMQ tries to connect every 0.1 to 0.2 seconds, so this is about three seconds.
constexpr int kMaxConnectAttempts = 20;

class LockstepAgent {
 public:
  LockstepAgent()
      : socket_(
            loop_,
            {.kind = Socket::Kind::dealer,
             .on_frame = [this](auto /*peer*/, std::string_view frame) { on_frame(frame); },
             .on_failure = [this](Socket::Failure failure) { on_connection_failure(failure); }}) {}

  void join(const std::string& name, const std::string& endpoint) {
    self_ = codec_.address(name);
    if (!self_.is_agent()) throw WireError(quote(name) + " is not an agent");
    socket_.connect(endpoint);
    send(codec_.encode_hello(self_));
  }

  void serve() {
    loop_.run_until([&] { return closed_ || socket_.malformed() > 0; });
    if (socket_.malformed() > 0) throw WireError("the simulator sent a message of several parts");
    if (!agent_) throw std::runtime_error("the connection ended before any settings came");
  }

 private:
  void on_frame(std::string_view frame) {
    if (!agent_) {
      const AgentSettings settings = codec_.decode_settings(frame);
      if (address_of(settings) != self_) throw WireError("the settings are for another agent");
      agent_ = make_agent(settings);
    } else if (codec_.decode_turn(frame, self_, delivery_)) {
      take_turn();
    }
  }

  void take_turn() {
    effects_.traces = delivery_.traces;
    Turn turn(self_, delivery_.clocks, effects_);
    for (Letter& letter : delivery_.letters) agent_->handle(letter.from, letter.message, turn);
    for (const std::string& frame : codec_.encode_effects(effects_)) send(frame);
    delivery_.letters.clear();
    effects_.letters.clear();
    effects_.alarms.clear();
    effects_.routings.clear();
  }

  /// With no limit on the queue, a send fails only when the connection has ended for good.
  void send(std::string_view frame) {
    if (!socket_.send({}, frame)) closed_ = true;
  }

  void on_connection_failure(Socket::Failure failure) {
    if (failure == Socket::Failure::lost) {
      closed_ = true;
    } else if (++failed_connects_ == kMaxConnectAttempts) {
      throw std::runtime_error("no simulator is listening; start it first, or check the endpoint");
    }
  }

  EventLoop loop_;
  Socket socket_;
  Codec codec_;
  Address self_;
  std::unique_ptr<Agent> agent_;
  Delivery delivery_;
  Effects effects_;
  int failed_connects_ = 0;
  bool closed_ = false;
};

}  // namespace

void run_lockstep_agent(const std::string& name, const std::string& endpoint) {
  LockstepAgent agent;
  try {
    agent.join(name, endpoint);
  } catch (const std::runtime_error& error) {
    throw InputError({}, error.what());
  }
  try {
    agent.serve();
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("agent {}: {}", quote(name), error.what()));
  }
}

void end_with_parent(int parent) {
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot follow the parent process");
  }
  if (getppid() != parent) kill(getpid(), SIGKILL);
}

}  // namespace takt
