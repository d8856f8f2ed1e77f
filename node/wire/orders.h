#pragma once

#include <memory>
#include <string>

#include "node/wire/context.h"
#include "shop/order.h"
#include "takt/v1/order.pb.h"

// Converts the orders, products and promises of order.proto. values.h gives the conventions.
namespace takt::wire {

/// A product is sent as a serialized `v1::Product`, so that it can be cached by its bytes.
std::string encode_product(const Product& product, const NameResolver& names);
std::shared_ptr<const Product> decode_product(const std::string& bytes, NameResolver& names);

/// `Out` is `v1::Order`, `v1::AddOrder` or `v1::OrderEntry`, whose fields have the same names.
template <typename Out>
void write_terms(const Terms& terms, Out& out) {
  write_quantity(terms.quantity, out);
  out.set_early_cost(terms.early_cost);
  out.set_late_cost(terms.late_cost);
  out.set_reject_cost(terms.reject_cost);
}

/// A field that is absent reads as 0.
template <typename In>
Terms read_terms(const In& in) {
  return {.quantity = read_quantity(in),
          .early_cost = read_number(in.early_cost()),
          .late_cost = read_number(in.late_cost()),
          .reject_cost = read_number(in.reject_cost())};
}

void write(const Order& order, v1::Order& out, Context& context);
std::shared_ptr<const Order> read(const v1::Order& in, Context& context);

void write(const Interval& window, v1::Window& out);
Interval read(const v1::Window& in);

void write(const Promise& promise, v1::Promise& out);
Promise read(const v1::Promise& in);

}  // namespace takt::wire
