// The parts of a shop whose faults a test scripts: an agent's process, and a machine's controller.

#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <deque>
#include <functional>
#include <utility>

#include "agents/hosted_agent.h"
#include "agents/recovery/journal_guard.h"
#include "coordinator/settings/agent_settings.h"
#include "support/memory_storage.h"

namespace takt {

/// Runs one real agent in the real `HostedAgent`. The journal outlives a crash.
class ScriptedProcess final : public MemoryStorage, MessageTransport, Runtime {
 public:
  enum class CommitFault : std::uint8_t { none, disk_error, crash_before, crash_after };

  /// What all processes share.
  struct World {
    Time now;
    Duration clock_error;  ///< How far shop time is ahead of `now`.
    std::deque<Letter> sent;
    const Names* names = nullptr;
    std::function<void(Address, const std::string&)> note;
  };

  /// The world must outlive it.
  ScriptedProcess(AgentSettings settings, World& world)
      : settings_(std::move(settings)), self_(address_of(settings_)), world_(&world) {}

  void start() {
    host_.emplace(self_, rules_of(settings_).link.value(), HostedAgent::Services{this, this, this},
                  [this]() -> Agent& { return make_incarnation(); });
    flush();
  }

  /// Starts the agent again with other settings.
  void install(AgentSettings settings) {
    crash();
    settings_ = std::move(settings);
    start();
  }

  void crash() { host_.reset(); }
  void copy_journal() { copy_ = static_cast<const MemoryStorage&>(*this); }
  void put_copy_back() { static_cast<MemoryStorage&>(*this) = copy_; }
  void mark_journal(JournalFault fault) { MemoryStorage::commit({{key_of(fault), fault}}); }
  void fail_next_commit(CommitFault fault) { fault_ = fault; }

  /// The agent handles one more message. The process then stands still before it commits or sends.
  void pause_after_next_message() { will_pause_ = true; }

  void resume() {
    is_paused_ = false;
    const auto starts = std::ranges::count_if(host_->pending()->letters, is_start);
    flush();
    if (starts > std::ranges::count_if(world_->sent, is_start)) note("drops a late start");
  }

  void receive(Address from, Message& message) {
    host_->receive(from, message);
    is_paused_ = std::exchange(will_pause_, false);
    if (is_paused_) {
      note("is paused");
    } else {
      flush();
    }
  }

  void flush() {
    try {
      host_->flush();
      while (!results_.empty()) {
        for (auto& [incarnation, result] : std::exchange(results_, {}))
          host_->receive_result(incarnation, result);
        host_->flush();
      }
    } catch (const PowerCut&) {
      crash();
    }
    if (!host_ || host_->is_running()) {
      note_state();
    } else if (next_flush_ <= world_->now) {
      is_restarting_ = true;
      flush();
    }
  }

  bool is_reachable() const { return host_ && host_->is_running() && !is_paused_; }
  Time next_flush() const { return host_ && !is_paused_ ? next_flush_ : kNever; }

  /// Whether an acknowledgement up to `accepted` would take anything from the outbox for `peer`.
  bool awaits_acknowledgement(Address peer, std::uint64_t accepted) const {
    MemoryStorage latest(static_cast<const MemoryStorage&>(*this));
    if (host_ && host_->is_running()) latest.commit(host_->pending()->entries);
    return std::ranges::any_of(latest.all<Outgoing>(), [&](const Outgoing& message) {
      return message.to == peer && message.number <= accepted;
    });
  }

  /// As stored.
  LinkCount link_to(Address peer) const {
    const std::vector<LinkCount> links = all<LinkCount>();
    const auto found = std::ranges::find(links, peer, &LinkCount::peer);
    return found == links.end() ? LinkCount{peer} : *found;
  }

  bool is_serving() const { return agent_->is_serving(); }
  std::uint64_t generation() const { return agent_->state().generation; }
  std::uint32_t epoch() const {
    const std::vector<Identity> stored = all<Identity>();
    return stored.empty() ? 0 : stored.front().epoch;
  }

 private:
  struct PowerCut {};

  static bool is_start(const Letter& letter) {
    return std::holds_alternative<Start>(letter.message);
  }

  void note(const std::string& text) const { world_->note(self_, text); }

  Agent& make_incarnation() {
    if (agent_ && !std::exchange(is_restarting_, false)) note("starts from its journal");
    agent_ = make_guarded_agent(settings_);
    return *agent_;
  }

  void note_state() {
    const std::string state = agent_->is_suspended() ? "is suspended"
                              : agent_->fault()
                                  ? "serves nothing: " + agent_->fault()->text(*world_->names)
                                  : "works again";
    if (std::exchange(state_, state) != state) note(state);
  }

  void commit(const std::vector<JournalEntry>& entries) override {
    const CommitFault fault = std::exchange(fault_, CommitFault::none);
    if (fault == CommitFault::disk_error) throw DiskError("the disk is full");
    if (fault != CommitFault::crash_before) MemoryStorage::commit(entries);
    if (fault == CommitFault::none) return;
    note(fault == CommitFault::crash_before ? "crashes before its commit"
                                            : "crashes after its commit");
    throw PowerCut();
  }

  void send(Letter letter) override { world_->sent.push_back(std::move(letter)); }
  Clocks now() override { return {world_->now + world_->clock_error, world_->now}; }
  void flush_by(Clocks deadline) override {
    next_flush_ = deadline.shop == kNever
                      ? deadline.link
                      : std::min(deadline.shop - world_->clock_error, deadline.link);
  }

  void start_task(BackgroundTask task, std::uint64_t incarnation) override {
    results_.emplace_back(incarnation, task());
  }

  void on_message_error(Address /*from*/, const std::exception& error) override {
    ADD_FAILURE() << "an agent threw: " << error.what();
  }

  void on_disk_error(const DiskError& error) override {
    note(std::string("stops: ") + error.what());
  }

  AgentSettings settings_;
  MemoryStorage copy_;
  Address self_;
  World* world_;
  std::unique_ptr<JournalGuard> agent_;
  std::optional<HostedAgent> host_;
  std::vector<std::pair<std::uint64_t, Message>> results_;
  Time next_flush_ = kNever;
  CommitFault fault_ = CommitFault::none;
  bool will_pause_ = false;
  bool is_paused_ = false;
  bool is_restarting_ = false;  ///< At the agent's own request.
  std::string state_ = "works again";
};

/// A controller whose work ends only when the script says so.
class ScriptedController {
 public:
  /// Returns its answer to a `Start` or a `Query`, if it has one.
  std::optional<Message> receive(const Message& message) {
    if (const auto* query = std::get_if<Query>(&message))
      return State{.sequence = sequence_,
                   .busy = busy_,
                   .token = query->token,
                   .needs_rework = last_.needs_rework,
                   .failed = last_.failed};
    const auto& start = std::get<Start>(message);
    if (start.sequence <= sequence_) return std::nullopt;
    EXPECT_FALSE(busy_) << "a machine runs one attempt at a time";
    sequence_ = start.sequence;
    busy_ = true;
    return Started{sequence_};
  }

  bool is_busy() const { return busy_; }

  Done finish(const Done& outcome) {
    EXPECT_TRUE(busy_) << "the machine has nothing to finish";
    busy_ = false;
    last_ = outcome;
    last_.sequence = sequence_;
    return last_;
  }

 private:
  std::uint64_t sequence_ = 0;
  bool busy_ = false;
  Done last_;
};

}  // namespace takt
