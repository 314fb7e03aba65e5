#pragma once // Internal: see app/api.

/// Marks a member that is kept only because a release had it, and that C++ cannot declare in app/released.
/// To use one is a warning here, and so an error in the tests' build. Other programs get an empty mark.
#define BRISANCE_RELEASED [[deprecated("kept only for programs written against a release")]]
