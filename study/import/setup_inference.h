#pragma once

#include <set>
#include <string>
#include <vector>

#include "study/import/plant_model.h"

// Infers a stage's setup time from the gaps between its operations.
namespace takt {

/// A time on shift between two operations of a machine, although the second was already waiting.
struct Changeover {
  /// The products of the two. They are empty if the log names none.
  const std::string* from = nullptr;
  const std::string* to = nullptr;
  Duration gap;
};

/// Sets the setup and the families of `stage`, if the gaps show a setup. `usual_work` is the
/// mean time of its operations, and `products` are those that visit it.
void infer_setup(std::vector<Changeover> changeovers, Duration usual_work,
                 const std::set<std::string_view>& products, PlantModel::Stage& stage);

/// Whether `stage` needs its setup between two products.
bool needs_setup(const PlantModel::Stage& stage, const std::string& from, const std::string& to);

}  // namespace takt
