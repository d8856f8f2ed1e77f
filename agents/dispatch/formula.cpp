#include "agents/dispatch/formula.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <limits>

#include "shop/text.h"

namespace takt {
namespace {

struct Term {
  std::string_view name;
  std::string_view summary;
  double (*value)(const Ticket& job, Time now, Duration unit);
};

double next_queue_term(const Ticket& job, Time /*now*/, Duration unit) {
  return job.next_queue / unit;
}

constexpr auto kTerms = std::to_array<Term>({
    {"RD", "the order's arrival",
     [](const Ticket& job, Time, Duration unit) { return job.arrival.since_zero() / unit; }},
    {"DD", "its due date",
     [](const Ticket& job, Time, Duration unit) { return job.due.since_zero() / unit; }},
    {"CT", "the current time",
     [](const Ticket&, Time now, Duration unit) { return now.since_zero() / unit; }},
    {"PT", "this operation's mean time",
     [](const Ticket& job, Time, Duration unit) { return job.mean_time / unit; }},
    {"ST", "its setup time if it ran next",
     [](const Ticket& job, Time, Duration unit) { return job.setup / unit; }},
    {"RT", "the mean work left, with this operation",
     [](const Ticket& job, Time, Duration unit) { return job.work_left / unit; }},
    {"aTPT", "the job's total mean work",
     [](const Ticket& job, Time, Duration unit) { return job.total_work / unit; }},
    {"RO", "the number of operations left, with this one",
     [](const Ticket& job, Time, Duration) { return static_cast<double>(job.operations_left); }},
    {"W", "the order's late_cost",
     [](const Ticket& job, Time, Duration) { return static_cast<double>(job.late_cost); }},
    {"NPT", "the next operation's mean time",
     [](const Ticket& job, Time, Duration unit) { return job.next_time / unit; }},
    {"WINQ", "the work that waits or runs at the next stage, per machine", next_queue_term},
});

bool is_word_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

}  // namespace

/// A recursive-descent parser, which writes the program in postfix order.
class Formula::Parser {
 public:
  Parser(std::string_view text, const SourceLocation& location)
      : text_(text), rest_(text), location_(&location) {}

  std::vector<Instruction> parse() {
    sum();
    if (!trim(rest_).empty()) fail("an operator");
    return std::move(program_);
  }

 private:
  void sum() {
    product();
    while (true) {
      const bool adds = take('+');
      if (!adds && !take('-')) return;
      product();
      emit(adds ? Code::add : Code::subtract);
    }
  }

  void product() {
    factor();
    while (true) {
      const bool multiplies = take('*');
      if (!multiplies && !take('/')) return;
      factor();
      emit(multiplies ? Code::multiply : Code::divide);
    }
  }

  void factor() {
    if (++depth_ > kMaxNesting) fail(fmt::format("at most {} levels", kMaxNesting));
    if (take('-')) {
      factor();
      emit(Code::negate);
    } else if (take('(')) {
      sum();
      expect(')');
    } else if (!rest_.empty() && std::isalpha(static_cast<unsigned char>(rest_.front())) != 0) {
      word();
    } else {
      number();
    }
    --depth_;
  }

  void number() {
    double value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc()) fail("a number, a term or a bracket");
    rest_.remove_prefix(end - rest_.data());
    program_.push_back({Code::number, value});
    if (!rest_.empty() && (is_word_character(rest_.front()) || rest_.front() == '(')) {
      factor();
      emit(Code::multiply);
    }
  }

  void word() {
    const std::string_view name =
        rest_.substr(0, std::ranges::find_if_not(rest_, is_word_character) - rest_.begin());
    rest_.remove_prefix(name.size());
    if (name != "min" && name != "max" && name != "abs") {
      program_.push_back(
          {Code::term, 0, row_named(kTerms, name, {.location = *location_}, "term").value});
      return;
    }
    expect('(');
    sum();
    if (name == "abs") {
      emit(Code::absolute);
    } else {
      expect(',');
      sum();
      emit(name == "min" ? Code::least : Code::greatest);
    }
    expect(')');
  }

  bool take(char c) {
    rest_ = trim(rest_);
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void expect(char c) {
    if (!take(c)) fail(fmt::format("'{}'", c));
  }

  void emit(Code code) { program_.push_back({code}); }

  [[noreturn]] void fail(const std::string& expected) const {
    throw InputError(*location_, fmt::format("the formula {} needs {} {}", quote(text_), expected,
                                             rest_.empty() ? "at its end" : "at " + quote(rest_)));
  }

  std::string_view text_;
  std::string_view rest_;
  const SourceLocation* location_;
  std::size_t depth_ = 0;
  std::vector<Instruction> program_;
};

Formula::Formula(std::string_view text, TimeUnit unit, const SourceLocation& location)
    : program_(Parser(text, location).parse()), unit_(length_of(unit)) {}

DispatchNeeds Formula::needs() const {
  return {.next_queue = std::ranges::count(program_, &next_queue_term, &Instruction::term) > 0};
}

std::vector<Listing> Formula::list_terms() {
  return listing_of(kTerms);
}

double Formula::combine(Code code, double left, double right) {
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

double Formula::operator()(const Ticket& job, Time now) const {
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
        stack[size++] = instruction.term(job, now, unit_);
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
