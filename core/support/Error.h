#pragma once // Internal: see app/api.

#include <stdexcept>

namespace brisance {

/// A failure the user can read: it names the file or object, the cause, and what to do.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A failure caused by what the user gave us. Commands exit with 2 for these and 1 for all others.
class InputError : public Error {
public:
    using Error::Error;
};

} // namespace brisance
