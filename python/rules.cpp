#include "python/rules.h"

#include <fmt/core.h>
#include <nanobind/stl/string.h>

#include <string>
#include <utility>

#include "python/decisions.h"
#include "python/interpreter.h"

namespace takt::python {
namespace {

/// A rule's function for one agent.
struct Callable {
  nb::object function;
  std::string kind;
  std::string name;

  nb::object operator()(nb::handle decision) const {
    PyObject* answer =
        parking_at_exit([&] { return PyObject_CallOneArg(function.ptr(), decision.ptr()); });
    if (answer == nullptr) throw nb::python_error();
    return nb::steal(answer);
  }

  std::string complaint(nb::handle value, const std::string& remedy) const {
    return fmt::format("the {} rule '{}' returned {}; {}", kind, name, nb::repr(value).c_str(),
                       remedy);
  }

  /// Checks that `value` is an index into `decision.<list>`, which has `size` items.
  std::size_t index(nb::handle value, std::size_t size, const char* list) const {
    const auto remedy = [&] {
      return fmt::format("an index into decision.{} is an int from 0 to {}", list, size - 1);
    };
    if (PyBool_Check(value.ptr()) || PyIndex_Check(value.ptr()) == 0)
      throw nb::type_error(complaint(value, remedy()).c_str());
    const Py_ssize_t number = PyNumber_AsSsize_t(value.ptr(), nullptr);
    if (number == -1 && PyErr_Occurred() != nullptr) {
      PyErr_Clear();  // An array claims to be an index, and then refuses.
      throw nb::type_error(complaint(value, remedy()).c_str());
    }
    if (number < 0 || std::cmp_greater_equal(number, size))
      throw nb::index_error(complaint(value, remedy()).c_str());
    return number;
  }
};

Decision ask(const Callable& rule, embed::RoutingChoice&& choice) {
  const std::size_t size = choice.options.size();
  const nb::object decision = nb::cast(RoutingDecision{std::move(choice)});
  const std::size_t option = rule.index(rule(decision), size, "options");
  Decision answer = nb::inst_ptr<RoutingDecision>(decision)->answer;
  answer.option = option;
  return answer;
}

std::size_t ask(const Callable& rule, embed::DispatchChoice&& choice) {
  const std::size_t size = choice.queue.size();
  return rule.index(rule(nb::cast(DispatchDecision{std::move(choice)})), size, "queue");
}

/// `last` is the previous decision, whose tuple serves again if the pool has not changed.
embed::ReleaseAnswer ask(const Callable& rule, embed::ReleaseChoice&& choice, nb::object& last) {
  std::vector<bool> is_listed(choice.pool->size());
  ReleaseDecision next{std::move(choice)};
  if (last.is_valid() && nb::inst_ptr<ReleaseDecision>(last)->choice.pool == next.choice.pool)
    next.pool = nb::inst_ptr<ReleaseDecision>(last)->pool;
  last = nb::cast(std::move(next));

  const nb::object returned = rule(last);
  if (!nb::isinstance<nb::iterable>(returned)) {
    throw nb::type_error(
        rule.complaint(returned, "return a list of indices into decision.pool, or [] for none")
            .c_str());
  }
  embed::ReleaseAnswer answer;
  for (const nb::handle item : returned) {
    const std::size_t position = rule.index(item, is_listed.size(), "pool");
    if (is_listed[position])
      throw nb::value_error(rule.complaint(item, "it has already listed that job").c_str());
    is_listed[position] = true;
    answer.jobs.push_back(position);
  }
  answer.wake = nb::inst_ptr<ReleaseDecision>(last)->wake;
  return answer;
}

auto function_of(Callable rule, const embed::SuppliedRelease& /*kind*/) {
  return [rule = std::move(rule), last = nb::object()](embed::ReleaseChoice&& choice) mutable {
    return ask(rule, std::move(choice), last);
  };
}

template <typename Supplied>
auto function_of(Callable rule, const Supplied& /*kind*/) {
  return [rule = std::move(rule)](auto&& choice) {
    return ask(rule, std::forward<decltype(choice)>(choice));
  };
}

/// Fills in what all kinds of rule have. It returns the `takt.Rule`, or None.
template <typename Supplied>
nb::object find_rule(const char* kind, const RuleSpec& spec, const nb::dict& functions,
                     std::optional<Supplied>& supplied) {
  const std::string place = fmt::format("{} {}", kind, spec.location.text());
  nb::object rule = functions.attr("get")(nb::bytes(place.data(), place.size()));
  if (rule.is_none()) return rule;
  const auto name = nb::cast<std::string>(rule.attr("name"));
  supplied.emplace().name = "python:" + name;
  nb::object function = rule.attr("function");
  if (function.is_none()) return rule;  // An environment answers.
  supplied->make = [function, kind, name]() -> typename Supplied::Function {
    return function_of({PyType_Check(function.ptr()) ? function() : function, kind, name},
                       Supplied());
  };
  return rule;
}

std::string text_or(nb::handle value, const char* otherwise) {
  return value.is_none() ? otherwise : nb::str(value).c_str();
}

}  // namespace

embed::SuppliedRules find_python_rules(const Scenario& scenario, const nb::dict& functions) {
  const Policy& policy = scenario.policy;
  embed::SuppliedRules rules;
  if (const auto rule = find_rule("routing", policy.routing, functions, rules.routing);
      rules.routing) {
    rules.routing->substitute = text_or(rule.attr("substitute"), "sw");
    rules.routing->needs_forecasts = nb::cast<bool>(nb::bool_(rule.attr("forecasts")));
  }
  if (const auto rule = find_rule("dispatch", policy.dispatch, functions, rules.dispatch);
      rules.dispatch) {
    rules.dispatch->substitute = text_or(rule.attr("substitute"), "edd");
    rules.dispatch->answers_forecasts = nb::cast<bool>(nb::bool_(rule.attr("forecasts")));
    rules.dispatch->needs_next_queue = nb::cast<bool>(nb::bool_(rule.attr("next_queue")));
  }
  if (const auto rule = find_rule("release", policy.release, functions, rules.release);
      rules.release)
    rules.release->period = text_or(rule.attr("period"), "");
  return rules;
}

}  // namespace takt::python
