#pragma once

#include <sys/prctl.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "shop/time.h"

// Measures the time from when a job reaches a stage until a machine has it on its disk.

namespace takt::handover {

inline constexpr int kMachines = 4;
inline constexpr int kJobs = 400;
inline constexpr Duration kGap = kMillisecond * 10;

/// Link times by job, in memory that all the processes share.
struct Stamps {
  std::array<Time, kJobs> reached;
  std::array<Time, kJobs> held;
};

struct Setting {
  bool asks = false;
  std::filesystem::path directory;
  Stamps* stamps = nullptr;
};

// Each function runs one process per peer, and returns once every job is held. The caller must have
// no ZeroMQ context, because they fork.

/// Uses Takt's own agents.
void time_agents(const Setting& setting);
/// Sends the same messages and makes the same commits, with bare sockets and files and no logic.
void time_bare(const Setting& setting);

/// Runs `work` in a child process that ends with its parent.
template <typename Work>
pid_t in_child(const Work& work) {
  const pid_t child = fork();
  if (child != 0) return child;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  work();
  std::_Exit(0);
}

}  // namespace takt::handover
