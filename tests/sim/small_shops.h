#pragma once

#include <string>

namespace takt {

/// One machine, and a product that takes it 10 minutes.
inline const std::string kOneMachine = R"(
start: 2026-03-02 00:00
stages: {cut: [m]}
products:
  p: {route: [{stage: cut, time: 10, family: steel}]}
  q: {route: [{stage: cut, time: 10, family: brass}]}
orders: [{id: A, product: p}]
)";

/// Two machines, of which the second is slower, and three orders at once.
inline const std::string kTwoMachines = R"(
stages: {cut: [m1, m2]}
products: {p: {route: [{stage: cut, time: {m1: 10, m2: 35}}]}}
orders: [{id: A, product: p}, {id: B, product: p}, {id: C, product: p}]
)";

}  // namespace takt
