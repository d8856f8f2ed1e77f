#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "shop/input_error.h"

// Rules that are written as arithmetic. Each kind of rule has its own table of terms.
namespace takt {

/// The names that a formula may use. A term is known by its index.
using TermNames = std::span<const std::string_view>;

/// The names of a table whose rows have one.
template <typename Row, std::size_t kSize>
constexpr std::array<std::string_view, kSize> names_of(const std::array<Row, kSize>& table) {
  std::array<std::string_view, kSize> names;
  std::ranges::transform(table, names.begin(), &Row::name);
  return names;
}

/// Arithmetic such as "RD + 5*PT + 2*aTPT". It is compiled once, to a program for a stack machine.
/// It then never changes, so threads may share it.
///
/// A formula may contain numbers, terms, + - * /, brackets, and the functions min(a, b), max(a, b)
/// and abs(a). A number directly before a term or a bracket multiplies it. Division by zero gives
/// 1, as is usual in genetic programming.
class Formula {
 public:
  static constexpr std::size_t kMaxNesting = 64;

  /// Throws an `InputError` at `location` if `text` is not a valid formula. It keeps no reference
  /// to the arguments.
  Formula(std::string_view text, TermNames terms, const SourceLocation& location);

  /// Evaluates it with `value_of(term)`. A result of NaN becomes infinity, which ranks last.
  template <typename ValueOf>
  double operator()(const ValueOf& value_of) const;

  bool uses(std::size_t term) const;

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
    std::size_t term = 0;
  };
  class Parser;

  static double combine(Code code, double left, double right);

  std::vector<Instruction> program_;
};

/// Whether `text`, which is no rule's name, is meant as a formula, valid or not. Names may contain
/// + and - too, so "best-fitt" is not: it is a misspelt name.
bool is_meant_as_formula(std::string_view text, TermNames terms);

/// Makes the error for `text` that is neither a formula nor one of the `rules`. `kind` is a phrase
/// such as "routing rule".
InputError unknown_rule_or_formula(std::string_view text, std::string_view kind,
                                   std::vector<std::string> rules, TermNames terms,
                                   const SourceLocation& location);

inline double Formula::combine(Code code, double left, double right) {
  switch (code) {
    case Code::add:
      return left + right;
    case Code::subtract:
      return left - right;
    case Code::multiply:
      return left * right;
    case Code::divide:
      return right == 0 ? 1 : left / right;
    case Code::least:
      return std::min(left, right);
    default:
      return std::max(left, right);
  }
}

template <typename ValueOf>
double Formula::operator()(const ValueOf& value_of) const {
  // Each level of nesting leaves at most three values on the stack: one each for a function, a sum
  // and a product.
  std::array<double, 3 * (kMaxNesting + 1)> stack;
  std::size_t size = 0;
  for (const Instruction& instruction : program_) {
    switch (instruction.code) {
      case Code::number:
        stack[size++] = instruction.number;
        break;
      case Code::term:
        stack[size++] = value_of(instruction.term);
        break;
      case Code::negate:
        stack[size - 1] = -stack[size - 1];
        break;
      case Code::absolute:
        stack[size - 1] = std::abs(stack[size - 1]);
        break;
      default:
        --size;
        stack[size - 1] = combine(instruction.code, stack[size - 1], stack[size]);
    }
  }
  return std::isnan(stack[0]) ? std::numeric_limits<double>::infinity() : stack[0];
}

}  // namespace takt
