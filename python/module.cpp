#include <nanobind/nanobind.h>

#include <cstring>
#include <system_error>

#include "python/decisions.h"
#include "python/runs.h"

namespace takt::python {
namespace {

/// A message may quote a file's name, which need not be UTF-8.
nb::object message_of(const std::exception& error) {
  return nb::steal(PyUnicode_DecodeUTF8(
      error.what(), static_cast<Py_ssize_t>(std::strlen(error.what())), "surrogateescape"));
}

void translate(const std::exception_ptr& thrown, void* input_error) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetObject(static_cast<PyObject*>(input_error), message_of(error).ptr());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError, nb::make_tuple(error.code().value(), message_of(error)).ptr());
  }
}

}  // namespace
}  // namespace takt::python

NB_MODULE(_core, module) {
  using namespace takt::python;
  // A user may keep a decision or an environment until the interpreter exits.
  nb::set_leak_warnings(false);
  nb::object input_error = nb::module_::import_("takt._errors").attr("InputError");
  nb::register_exception_translator(translate, input_error.release().ptr());
  module.attr("__version__") = TAKT_VERSION;
  bind_decisions(module);
  bind_runs(module);
  bind_studies(module);
}
