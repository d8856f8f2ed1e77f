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

enum class Word : std::uint8_t { job, ask, forecast, other };

/// About as large as the agents' own messages and rows.
struct Note {
  Word word = Word::other;
  int job = 0;
  std::array<char, 120> padding{};
};

struct Network {
  std::string address = fmt::format("tcp://127.0.{}.1", 1 + std::random_device()() % 250);
  KeyPair keys = KeyPair::generate();

  std::string endpoint(int party) const { return fmt::format("{}:{}", address, 21'000 + party); }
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

  Note receive() {
    Note note;
    require(inbox_.recv(zmq::buffer(&note, sizeof note)).has_value());
    return note;
  }

  void send(int party, const Note& note) {
    const auto [outbox, is_new] = outboxes_.try_emplace(party, context_, zmq::socket_type::push);
    if (is_new) {
      outbox->second.set(zmq::sockopt::linger, 0);
      outbox->second.set(zmq::sockopt::curve_serverkey, network_->keys.public_key);
      outbox->second.set(zmq::sockopt::curve_publickey, network_->keys.public_key);
      outbox->second.set(zmq::sockopt::curve_secretkey, network_->keys.secret_key);
      outbox->second.connect(network_->endpoint(party));
    }
    require(outbox->second.send(zmq::buffer(&note, sizeof note)).has_value());
  }

  /// The row must differ from the last, or SQLite writes nothing.
  void commit() {
    const Note row{Word::other, ++commits_};
    sqlite3_bind_blob(put_, 1, &row, sizeof row, SQLITE_STATIC);
    require(sqlite3_step(put_) == SQLITE_DONE);
    sqlite3_reset(put_);
  }

 private:
  static void require(bool holds) {
    if (!holds) throw std::runtime_error("a bare socket or journal has failed");
  }

  const Network* network_;
  zmq::context_t context_;
  zmq::socket_t inbox_{context_, zmq::socket_type::pull};
  std::map<int, zmq::socket_t> outboxes_;
  sqlite3* journal_ = nullptr;  // it goes with the process
  sqlite3_stmt* put_ = nullptr;
  int commits_ = 0;
};

[[noreturn]] void play_stage(Peer& stage, const Setting& setting) {
  std::array<int, kJobs> forecasts{};
  while (true) {
    const Note note = stage.receive();
    if (note.word == Word::job) setting.stamps->reached.at(note.job) = link_time();
    if (note.word == Word::job && setting.asks) {
      stage.commit();
      for (int i = 0; i < kMachines; ++i) stage.send(kFirstMachine + i, {Word::ask, note.job});
      stage.send(kCoordinator, {});  // the acknowledgement
    } else if (note.word == Word::job ||
               (note.word == Word::forecast && ++forecasts.at(note.job) == kMachines)) {
      stage.commit();
      stage.send(kCoordinator, {});  // the outlook
      stage.send(kFirstMachine, {Word::job, note.job});
    }
  }
}

[[noreturn]] void play_machine(Peer& machine, const Setting& setting) {
  while (true) {
    const Note note = machine.receive();
    if (note.word == Word::job) {
      machine.commit();
      setting.stamps->held.at(note.job) = link_time();
    }
    machine.send(kStage, {note.word == Word::ask ? Word::forecast : Word::other, note.job});
  }
}

}  // namespace

void time_bare(const Setting& setting) {
  const Network network;
  for (int self = kStage; self < kFirstMachine + kMachines; ++self) {
    in_child([&] {
      Peer party(self, network, setting);
      self == kStage ? play_stage(party, setting) : play_machine(party, setting);
    });
  }
  Peer coordinator(kCoordinator, network, setting);
  const auto pause = [] { std::this_thread::sleep_for(std::chrono::microseconds(kGap.micros())); };
  for (int job = 0; job < kJobs; ++job) {
    coordinator.commit();
    coordinator.send(kStage, {Word::job, job});
    coordinator.receive();
    if (setting.asks) coordinator.receive();
    pause();
  }
  while (setting.stamps->held.back() == Time()) pause();
}

}  // namespace takt::handover
