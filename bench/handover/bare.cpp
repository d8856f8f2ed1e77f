#include <fmt/core.h>
#include <sqlite3.h>

#include <cstring>
#include <map>
#include <random>
#include <stdexcept>
#include <thread>
#include <vector>
#include <zmq.hpp>

#include "handover.h"
#include "node/system/event_loop.h"
#include "node/transport/keys.h"

namespace takt::handover {
namespace {

constexpr int kCoordinator = 0;
constexpr int kStage = 1;
constexpr int kFirstMachine = 2;

enum class Kind : std::uint8_t { job, ask, forecast, other };

/// About as large as the agents' own messages and rows.
struct BareMessage {
  Kind kind = Kind::other;
  int job = 0;
  std::array<char, 120> padding{};
};

struct Network {
  std::string address = fmt::format("tcp://127.0.{}.1", 1 + std::random_device()() % 250);
  KeyPair keys = KeyPair::generate();

  std::string endpoint(int peer) const { return fmt::format("{}:{}", address, 21'000 + peer); }
};

class Peer {
 public:
  Peer(int self, const Network& network, const Setting& setting) : network_(&network) {
    inbox_.set(zmq::sockopt::curve_server, true);
    inbox_.set(zmq::sockopt::curve_secretkey, network.keys.secret_key);
    inbox_.bind(network.endpoint(self));
    require(sqlite3_open((setting.directory / std::to_string(self)).c_str(), &journal_) ==
            SQLITE_OK);
    require(
        sqlite3_exec(
            journal_,
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 256;"
            "CREATE TABLE facts (key INTEGER PRIMARY KEY, body BLOB)",
            nullptr, nullptr, nullptr) == SQLITE_OK);
    sqlite3_prepare_v2(journal_, "REPLACE INTO facts VALUES (1, ?1), (2, ?1), (3, ?1)", -1, &put_,
                       nullptr);
  }

  BareMessage receive() {
    BareMessage message;
    require(inbox_.recv(zmq::buffer(&message, sizeof message)).has_value());
    return message;
  }

  void send(int peer, const BareMessage& message) {
    const auto [outbox, is_new] = outboxes_.try_emplace(peer, context_, zmq::socket_type::push);
    if (is_new) {
      outbox->second.set(zmq::sockopt::linger, 0);
      outbox->second.set(zmq::sockopt::curve_serverkey, network_->keys.public_key);
      outbox->second.set(zmq::sockopt::curve_publickey, network_->keys.public_key);
      outbox->second.set(zmq::sockopt::curve_secretkey, network_->keys.secret_key);
      outbox->second.connect(network_->endpoint(peer));
    }
    require(outbox->second.send(zmq::buffer(&message, sizeof message)).has_value());
  }

  /// The row must differ from the last, or SQLite writes nothing.
  void commit() {
    const BareMessage row{Kind::other, ++commits_};
    sqlite3_bind_blob(put_, 1, &row, sizeof row, SQLITE_STATIC);
    require(sqlite3_step(put_) == SQLITE_DONE);
    sqlite3_reset(put_);
  }

 private:
  static void require(bool condition) {
    if (!condition) throw std::runtime_error("a bare socket or journal has failed");
  }

  const Network* network_;
  zmq::context_t context_;
  zmq::socket_t inbox_{context_, zmq::socket_type::pull};
  std::map<int, zmq::socket_t> outboxes_;
  sqlite3* journal_ = nullptr;  // it goes with the process
  sqlite3_stmt* put_ = nullptr;
  int commits_ = 0;
};

[[noreturn]] void run_stage(Peer& stage, const Setting& setting) {
  std::array<int, kJobs> forecasts{};
  while (true) {
    const BareMessage message = stage.receive();
    if (message.kind == Kind::job) setting.stamps->reached.at(message.job) = link_time();
    if (message.kind == Kind::job && setting.asks) {
      stage.commit();
      for (int i = 0; i < kMachines; ++i) stage.send(kFirstMachine + i, {Kind::ask, message.job});
      stage.send(kCoordinator, {});  // the acknowledgement
    } else if (message.kind == Kind::job ||
               (message.kind == Kind::forecast && ++forecasts.at(message.job) == kMachines)) {
      stage.commit();
      stage.send(kCoordinator, {});  // the outlook
      stage.send(kFirstMachine, {Kind::job, message.job});
    }
  }
}

[[noreturn]] void run_machine(Peer& machine, const Setting& setting) {
  while (true) {
    const BareMessage message = machine.receive();
    if (message.kind == Kind::job) {
      machine.commit();
      setting.stamps->held.at(message.job) = link_time();
    }
    machine.send(kStage, {message.kind == Kind::ask ? Kind::forecast : Kind::other, message.job});
  }
}

}  // namespace

void time_bare(const Setting& setting) {
  const Network network;
  for (int self = kStage; self < kFirstMachine + kMachines; ++self) {
    in_child([&] {
      Peer peer(self, network, setting);
      self == kStage ? run_stage(peer, setting) : run_machine(peer, setting);
    });
  }
  Peer coordinator(kCoordinator, network, setting);
  const auto pause = [] { std::this_thread::sleep_for(std::chrono::microseconds(kGap.micros())); };
  for (int job = 0; job < kJobs; ++job) {
    coordinator.commit();
    coordinator.send(kStage, {Kind::job, job});
    coordinator.receive();
    if (setting.asks) coordinator.receive();
    pause();
  }
  while (setting.stamps->held.back() == Time()) pause();
}

}  // namespace takt::handover
