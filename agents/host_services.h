#pragma once

#include <cstdint>
#include <exception>
#include <stdexcept>
#include <vector>

#include "agents/agent.h"

// What a `HostedAgent` needs from its process. A deployed agent implements these interfaces with
// SQLite, ZeroMQ and the real clock. `takt chaos` has simulated ones, which fail on purpose.
//
// All calls come from the thread that runs the `HostedAgent`, and must not call back into it.
namespace takt {

/// The disk is full, or failing. It may be worth trying again.
class DiskError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One agent's journal. Both calls may throw `DiskError`.
class Storage {
 public:
  virtual ~Storage() = default;

  /// Returns every stored fact, in any order, except those in the archive.
  virtual std::vector<Fact> load() = 0;

  /// It is valid as long as the storage. It may be null, but then `load` is the only way to read.
  virtual ArchiveReader* archive() { return nullptr; }
  /// Applies all the entries or none. Once it returns, they survive a loss of power. If it throws,
  /// either may have happened. It writes even with no entries, and so tests the disk.
  virtual void commit(const std::vector<JournalEntry>& entries) = 0;
};

/// Carries messages to other agents, to a controller and to the desk.
class MessageTransport {
 public:
  virtual ~MessageTransport() = default;

  /// It never blocks, and may lose the message.
  virtual void send(Letter letter) = 0;
};

/// The process around the agent: its clocks, timer, threads and log.
class Runtime {
 public:
  virtual ~Runtime() = default;

  virtual Clocks now() = 0;
  /// Arranges a call of `HostedAgent::flush` when either clock reaches its deadline, or sooner.
  virtual void flush_by(Clocks deadline) = 0;
  /// Runs the task without blocking the agent. Its result goes to `HostedAgent::receive_result`,
  /// with the same `incarnation`.
  virtual void start_task(BackgroundTask task, std::uint64_t incarnation) = 0;

  /// The agent threw on a message from that sender, and will start again from its journal.
  virtual void on_message_error(Address from, const std::exception& error) = 0;
  /// The agent has stopped until its journal can be written. Each failed try calls this again.
  virtual void on_disk_error(const DiskError& error) = 0;
};

}  // namespace takt
