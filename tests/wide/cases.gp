\\ Prints wide fields with the results of their operations, for arithmetic_test.cpp.
\\ An integer is its count of 64-bit limbs, and those from the lowest. A list is its length, and its integers.
default(recover, 0);
setrand(1);
put(n) = my(d = Vecrev(digits(n, 2^64))); print1(#d); for(i = 1, #d, print1(" ", d[i])); print();
list(v) = print(#v); for(i = 1, #v, put(v[i]));

\\ The elements of a small field, or else the extreme ones and some others.
samples(q) = {
    my(ones = 2^(64 * (logint(q - 1, 2) \ 64)) - 1);
    if(q <= 49, [0 .. q - 1], [0, 1, q - 1, q - 2, ones, 2^logint(q - 1, 2), random(q), random(q)]);
}

results(q, extra, element, integer) = {
    my(integers = concat(samples(q), extra), x = apply(element, integers));
    my(table = f -> concat(vector(#x, i, vector(#x, j, integer(f(x[i], x[j]))))));
    put(q - 1);
    list(integers);
    list(table((a, b) -> a + b));
    list(table((a, b) -> a - b));
    list(table((a, b) -> a * b));
    list(apply(a -> if(a == 0, 0, integer(1 / a)), x));
    list([integer(vecsum(x)^2), integer(3000 * element(q - 1)^2)]);
}

\\ The further elements are those whose Montgomery forms are p - 1 and all ones.
prime_case(p, computes = 1) = {
    my(r = 2^(64 * (logint(p, 2) \ 64 + 1)), is = ispseudoprime(p));
    print("prime"); list([p]); print(is + (is && computes));
    if(is && computes, results(p, lift([-1, r / 2^64 - 1] / Mod(r, p)), n -> Mod(n, p), a -> lift(a)));
}

polynomial_case(p, m) = {
    my(k = poldegree(m), is = polisirreducible(Mod(1, p) * m), t);
    m = lift(Mod(1, p) * m);
    if(p == 2, print("binary"); list([k, subst(m, x, 2) - 2^k]), print("extension"); list(concat(p, Vecrev(m))));
    print(2 * is);
    if(is, t = ffgen(Mod(1, p) * m);
           results(p^k, [], n -> 0 * t + subst(Pol(digits(n, p)), x, t), a -> subst(a.pol, variable(t.mod), p)));
}

dense(p, k) = my(m); until(polisirreducible(Mod(1, p) * m), m = x^k + Pol(vector(k, i, random(p)))); m;
sparse(p, k) = my(n = 0, m); until(polisirreducible(Mod(1, p) * m), m = x^k + Pol(digits(n++, min(p, 16)))); m;

{
for(limbs = 2, 9,
    prime_case(nextprime(2^(64 * limbs - 64)));
    prime_case(precprime(2^(64 * limbs)));
    prime_case(nextprime(random(2^(64 * limbs - random(8)))));
    foreach([64 * limbs - 63, 64 * limbs], k, polynomial_case(2, sparse(2, k)));
    foreach([64 * limbs - 1 - random(62), 64 * limbs], k, polynomial_case(2, dense(2, k))));
foreach([2^127 - 1, 2^255 - 19, 2^521 - 1, nextprime(2^117), nextprime(2^123), nextprime(2^185)], p, prime_case(p));
polynomial_case(2, x^65 + x^18 + 1);
polynomial_case(2, x^127 + x^126 + 1);

foreach([[3, 2], [5, 2], [3, 3], [7, 2], [3, 5], [3, 16], [3, 17], [3, 32], [3, 33], [3, 40], [5, 12], [5, 27], [137, 9],
         [151, 4], [157, 4], [251, 8], [23167, 2], [23173, 2], [65537, 3], [2^31 - 1, 2], [2^31 - 1, 3], [2^31 - 1, 4],
         [2^31 - 1, 5], [2^31 + 11, 4], [2^32 - 5, 8], [2^32 + 15, 2], [2^61 - 1, 3], [2^64 - 59, 2], [2^64 - 59, 4],
         [2^64 - 59, 5], [2^64 - 59, 8]], size,
    polynomial_case(size[1], sparse(size[1], size[2]));
    polynomial_case(size[1], dense(size[1], size[2])));
polynomial_case(2013265921, x^4 - 11);

\\ Composites that pass Miller and Rabin's test to base 2, or to all of the first bases; a square; and runs of integers.
foreach([2^67 - 1, 2^257 - 1, 2^128 + 1, 2^512 + 1, 318665857834031151167461, 3317044064679887385961981,
         (2^127 - 1)^2, 2^576 - 1], n, prime_case(n));
foreach([2^64, 2^128 - 200, 2^200], start, for(n = start, start + 400, prime_case(n, 0)));

\\ Products whose factors all have degrees that divide k, squares, and every modulus of two small sizes.
foreach([[2, 64], [2, 100], [3, 10], [2^31 - 1, 2], [2^64 - 59, 3]], size,
    my(p = size[1], m = dense(p, size[2]));
    polynomial_case(p, m * dense(p, size[2]));
    polynomial_case(p, m^2));
polynomial_case(2, x^128);
polynomial_case(3, x^3 - x);
for(n = 0, 80, polynomial_case(3, x^4 + Pol(digits(n, 3))));
for(n = 0, 8, polynomial_case(3, x^2 + Pol(digits(n, 3))));
}
quit
