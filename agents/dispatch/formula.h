#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/protocol/ticket.h"
#include "shop/rule_spec.h"

namespace takt {

/// A priority that is written as arithmetic, such as "RD + 5*PT + 2*aTPT". It is compiled once, to
/// a program for a stack machine. It then never changes, so threads may share it.
///
/// A formula may contain numbers, the terms of `list_terms`, + - * /, brackets, and the functions
/// min(a, b), max(a, b) and abs(a). Times are in the scenario's unit. A number directly before a
/// term or a bracket multiplies it. Division by zero gives 1, as is usual in genetic programming.
class Formula {
 public:
  static constexpr std::size_t kMaxNesting = 64;

  /// Throws an `InputError` at `location` if `text` is not a valid formula.
  Formula(std::string_view text, TimeUnit unit, const SourceLocation& location);

  /// Returns the job's priority. A result of NaN becomes infinity, so that the job goes last.
  double operator()(const Ticket& job, Time now) const;

  DispatchNeeds needs() const;
  static std::vector<Listing> list_terms();

 private:
  enum class Code : std::uint8_t {
    number,
    term,
    add,
    subtract,
    multiply,
    divide,
    least,
    greatest,
    negate,
    absolute,
  };
  struct Instruction {
    Code code = Code::number;
    double number = 0;
    double (*term)(const Ticket& job, Time now, Duration unit) = nullptr;
  };
  class Parser;

  static double combine(Code code, double left, double right);

  std::vector<Instruction> program_;
  Duration unit_;
};

}  // namespace takt
