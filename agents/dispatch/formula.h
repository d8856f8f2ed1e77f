#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/protocol/ticket.h"
#include "shop/rule_spec.h"

namespace takt {

/// A priority written as arithmetic, as "RD + 5*PT + 2*aTPT", compiled once to a stack program.
///
/// It has numbers, the terms of `list_terms` (times being in the scenario's unit), + - * /,
/// brackets, min(a, b), max(a, b) and abs(a). A number directly before a term or bracket multiplies
/// it. Division by zero gives 1, as is usual in genetic programming, and a result that is no number
/// goes last.
class Formula {
 public:
  static constexpr std::size_t kMaxNesting = 64;

  /// It throws `InputError`.
  Formula(std::string_view text, TimeUnit unit, const SourceLocation& location);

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
