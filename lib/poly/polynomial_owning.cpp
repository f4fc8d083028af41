#include <algorithm>
#include <utility>

#include "core/arena.hpp"
#include "field/fields.hpp"
#include "polymend/poly/polynomial.hpp"

namespace polymend::poly {
namespace {

/// The raw calls answer with the front of each output; the owner gives up the rest.
template <class E>
void cut(std::vector<E>& owner, std::span<E> front) {
    owner.resize(front.size());
}
template <class E>
void cut(Division<std::vector<E>>& owner, Division<std::span<E>> front) {
    cut(owner.quotient, front.quotient);
    cut(owner.remainder, front.remainder);
}
template <class E>
void cut(Bezout<std::vector<E>>& owner, Bezout<std::span<E>> front) {
    cut(owner.gcd, front.gcd);
    cut(owner.a_factor, front.a_factor);
    cut(owner.b_factor, front.b_factor);
}

/// Runs call(outputs, workspace) on outputs that it sizes itself.
template <class Owner, class Call>
Result<Owner> own(const Call& call) {
    return detail::with_arena(nullptr, [&](Workspace& work) -> Result<Owner> {
        Owner owner;
        const auto front = call(owner, work);
        if (!front) {
            return front.error();
        }
        cut(owner, *front);
        return owner;
    });
}

template <class E>
std::span<E> sized(std::vector<E>& out, std::size_t length) {
    out.resize(length);
    return out;
}

}  // namespace

template <Field F>
Polynomial<F> add(const F& field, ConstSpan<F> a, ConstSpan<F> b) {
    Polynomial<F> out(std::max(a.size(), b.size()));
    cut(out, *add(field, out, a, b));
    return out;
}

template <Field F>
Polynomial<F> subtract(const F& field, ConstSpan<F> a, ConstSpan<F> b) {
    Polynomial<F> out(std::max(a.size(), b.size()));
    cut(out, *subtract(field, out, a, b));
    return out;
}

template <Field F>
Polynomial<F> derivative(const F& field, ConstSpan<F> a) {
    Polynomial<F> out(a.size());
    cut(out, *derivative(field, out, a));
    return out;
}

template <Field F>
Result<Polynomial<F>> multiply(const F& field, ConstSpan<F> a, ConstSpan<F> b) {
    return own<Polynomial<F>>(
        [&](auto& out, Workspace& work) { return multiply(field, sized(out, a.size() + b.size()), a, b, work); });
}

template <Field F>
Result<Division<Polynomial<F>>> divide(const F& field, ConstSpan<F> a, ConstSpan<F> b) {
    return own<Division<Polynomial<F>>>([&](auto& out, Workspace& work) {
        return divide(field, {sized(out.quotient, a.size()), sized(out.remainder, b.size())}, a, b, work);
    });
}

template <Field F>
Result<Polynomial<F>> gcd(const F& field, ConstSpan<F> a, ConstSpan<F> b) {
    const std::size_t length = std::max(a.size(), b.size());
    return own<Polynomial<F>>([&](auto& out, Workspace& work) { return gcd(field, sized(out, length), a, b, work); });
}

template <Field F>
Result<Bezout<Polynomial<F>>> extended_gcd(const F& field, ConstSpan<F> a, ConstSpan<F> b) {
    const std::size_t length = std::max(a.size(), b.size());
    return own<Bezout<Polynomial<F>>>([&](auto& out, Workspace& work) {
        return extended_gcd(field, {sized(out.gcd, length), sized(out.a_factor, length), sized(out.b_factor, length)},
                            a, b, work);
    });
}

template <Field F>
Result<Polynomial<F>> from_roots(const F& field, ConstSpan<F> roots) {
    return own<Polynomial<F>>(
        [&](auto& out, Workspace& work) { return from_roots(field, sized(out, roots.size() + 1), roots, work); });
}

#define INSTANTIATE(F)                                                                         \
    template Polynomial<F> add(const F&, ConstSpan<F>, ConstSpan<F>);                          \
    template Polynomial<F> subtract(const F&, ConstSpan<F>, ConstSpan<F>);                     \
    template Polynomial<F> derivative(const F&, ConstSpan<F>);                                 \
    template Result<Polynomial<F>> multiply(const F&, ConstSpan<F>, ConstSpan<F>);             \
    template Result<Division<Polynomial<F>>> divide(const F&, ConstSpan<F>, ConstSpan<F>);     \
    template Result<Polynomial<F>> gcd(const F&, ConstSpan<F>, ConstSpan<F>);                  \
    template Result<Bezout<Polynomial<F>>> extended_gcd(const F&, ConstSpan<F>, ConstSpan<F>); \
    template Result<Polynomial<F>> from_roots(const F&, ConstSpan<F>);
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::poly
