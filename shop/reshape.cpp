#include "shop/reshape.h"

#include <utility>

namespace takt {
namespace {

class Reshaper {
 public:
  Reshaper(const Part& source, bool mirrors) : source_(&source), mirrors_(mirrors) {}

  Step copy(OperationIndex operation) {
    result_.sources.push_back(operation);
    result_.part.operations.push_back(source_->operations[operation]);
    return Step::of_operation(static_cast<OperationIndex>(result_.sources.size() - 1));
  }

  /// Appends to `into` the steps of `route`, with only the operations that are `wanted`.
  template <typename Wanted>
  void copy(const Route& route, const Wanted& wanted, Route& into) {
    for (std::size_t i = 0; i < route.size(); ++i) {
      const Step& step = route[mirrors_ ? route.size() - 1 - i : i];
      if (step.kind == Step::Kind::operation && wanted(step.first))
        into.push_back(copy(step.first));
      std::vector<Route> branches;
      for (const Route& branch : step.branches) {
        copy(branch, wanted, branches.emplace_back());
        if (branches.back().empty()) branches.pop_back();
      }
      if (branches.size() == 1) {
        into.insert(into.end(), branches.front().begin(), branches.front().end());
      } else if (!branches.empty()) {
        into.push_back(Step::of_branches(step.kind, std::move(branches)));
      }
    }
  }

  Reshaped finish(Route route) {
    result_.part.route = std::move(route);
    result_.part.derive_route();
    return std::move(result_);
  }

 private:
  const Part* source_;
  bool mirrors_;
  Reshaped result_;
};

}  // namespace

Reshaped subset_of(const Part& part, const std::vector<bool>& kept,
                   std::optional<OperationIndex> first) {
  Reshaper reshaper(part, false);
  Route route;
  if (first) route.push_back(reshaper.copy(*first));
  reshaper.copy(part.route, [&](OperationIndex operation) { return kept[operation]; }, route);
  return reshaper.finish(std::move(route));
}

Reshaped sequence_of(const Part& part, const std::vector<OperationIndex>& path) {
  Reshaper reshaper(part, false);
  Route route;
  for (const OperationIndex operation : path) route.push_back(reshaper.copy(operation));
  return reshaper.finish(std::move(route));
}

Reshaped mirror_of(const Part& part) {
  Reshaper reshaper(part, true);
  Route route;
  reshaper.copy(part.route, [](OperationIndex) { return true; }, route);
  return reshaper.finish(std::move(route));
}

}  // namespace takt
