// takt_handover DIRECTORY agents|bare ask|publish prints each job's microseconds, one per line. The
// directory must be empty, and on the disk that is to be measured.

#include <fmt/core.h>
#include <sys/mman.h>

#include <string>
#include <vector>

#include "handover.h"

int main(int argc, char** argv) {
  using namespace takt::handover;
  /// The first jobs wait for connections.
  constexpr int kWarmUp = 50;
  const std::vector<std::string> words(argv + 1, argv + argc);
  void* shared =
      mmap(nullptr, sizeof(Stamps), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (words.size() != 3 || shared == MAP_FAILED) return 2;

  const Setting setting{words[2] == "ask", words[0], new (shared) Stamps()};
  (words[1] == "bare" ? time_bare : time_agents)(setting);
  for (int job = kWarmUp; job < kJobs; ++job) {
    fmt::print("{}\n", (setting.stamps->held.at(job) - setting.stamps->reached.at(job)).micros());
  }
}
