// Lets an addon built with a recent GCC load beside the oldest libstdc++ that Node 20 runs with.
#include <new>

#if defined(__GLIBCXX__) && _GLIBCXX_RELEASE >= 11
namespace std {

// std::allocator calls this, which the library has only since GLIBCXX_3.4.29. exports.map keeps it private.
[[noreturn]] void __throw_bad_array_new_length() { throw bad_array_new_length(); }

}  // namespace std
#endif
