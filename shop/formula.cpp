#include "shop/formula.h"

#include <fmt/format.h>

#include <cctype>
#include <charconv>

#include "shop/text.h"

namespace takt {
namespace {

bool is_word_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

bool is_letter(char c) {
  return std::isalpha(static_cast<unsigned char>(c)) != 0;
}

std::string_view take_word(std::string_view& text) {
  const std::string_view word =
      text.substr(0, std::ranges::find_if_not(text, is_word_character) - text.begin());
  text.remove_prefix(word.size());
  return word;
}

}  // namespace

/// A recursive-descent parser, which writes the program in postfix order.
class Formula::Parser {
 public:
  Parser(std::string_view text, TermNames terms, const SourceLocation& location)
      : text_(text), rest_(text), terms_(terms), location_(&location) {}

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
    } else if (!rest_.empty() && is_letter(rest_.front())) {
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
    const std::string_view name = take_word(rest_);
    if (name != "min" && name != "max" && name != "abs") {
      program_.push_back({Code::term, 0, term_named(name)});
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

  std::size_t term_named(std::string_view name) const {
    const auto term = std::ranges::find(terms_, name);
    if (term != terms_.end()) return term - terms_.begin();
    const std::string advice = suggest(name, {terms_.begin(), terms_.end()});
    throw InputError(
        *location_,
        fmt::format("unknown term {} in the formula {}; {} terms are {}", quote(name), quote(text_),
                    advice.ends_with('?') ? advice + " The" : "the", fmt::join(terms_, ", ")));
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
  TermNames terms_;
  const SourceLocation* location_;
  std::size_t depth_ = 0;
  std::vector<Instruction> program_;
};

Formula::Formula(std::string_view text, TermNames terms, const SourceLocation& location)
    : program_(Parser(text, terms, location).parse()) {}

bool Formula::uses(std::size_t term) const {
  return std::ranges::any_of(program_, [&](const Instruction& instruction) {
    return instruction.code == Code::term && instruction.term == term;
  });
}

bool is_meant_as_formula(std::string_view text, TermNames terms) {
  text = trim(text);
  if (text.find_first_of("*/(") != std::string_view::npos) return true;
  const bool has_operator = text.find_first_of("+- ") != std::string_view::npos;
  if (has_operator && !is_letter(text.front())) return true;
  while (!text.empty()) {
    text.remove_prefix(std::ranges::find_if(text, is_letter) - text.begin());
    const std::string_view word = take_word(text);
    const auto is_word = [&](std::string_view term) {
      return has_operator ? lower_case(term) == lower_case(word) : term == word;
    };
    if (std::ranges::any_of(terms, is_word)) return true;
  }
  return false;
}

InputError unknown_rule_or_formula(std::string_view text, std::string_view kind,
                                   std::vector<std::string> rules, TermNames terms,
                                   const SourceLocation& location) {
  // A term in the wrong case is nearer than any rule.
  for (const std::string_view term : terms) {
    if (lower_case(term) == lower_case(text)) rules.emplace_back(term);
  }
  return {location, fmt::format("unknown {} {}; {} (or write a formula of the terms {})", kind,
                                quote(text), suggest(text, rules), fmt::join(terms, ", "))};
}

}  // namespace takt
