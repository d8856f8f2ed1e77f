#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "formats/benchmarks/number_lines.h"
#include "formats/document_node.h"

// What the readers of all benchmark formats produce.
namespace takt::benchmarks {

/// The user's setting `layout`.
enum class Layout : std::uint8_t { job_shop, flow_shop, flow_shop_by_job, open_shop, unset };

/// An operation's time on each eligible machine, by the machine's number in the file.
using Times = std::map<int, std::string_view>;

struct Job {
  SourceLocation location;
  std::vector<Times> operations;
};

/// It points into the file's text and lines, which must outlive it.
struct Instance {
  SourceLocation location;
  int job_count = 0;
  int machine_count = 0;
  std::vector<Job> jobs;
  /// The rows of the setup matrices, which have not been read yet.
  NumberLines setups;
  /// Whether a job's operations may be done in any order.
  bool is_open_shop = false;
  /// What the reader assumed, as sentences for the user.
  std::vector<std::string> notes;
};

/// Takes the numbers of jobs and machines from `header`. It throws `InputError`.
Instance take_sizes(NumberLine& header);

/// Converts it to the equivalent scenario document. It throws `InputError`.
DocumentNode document_of(const Instance& instance);

}  // namespace takt::benchmarks
