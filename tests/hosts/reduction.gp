\\ Quartics in x^2, y^2 and z^2 at bad primes, against Tate's algorithm on their three elliptic quotients.
default(recover, 0);
setrand(1);

\\ [the exponent, L_p] of f, from the quotient by the sign of each variable.
from_quotients(f, p) =
{
  my (exponent = 0, product = 1);
  foreach ([[x, y, z], [y, z, x], [z, x, y]], v,
    my (in_square = substpol(substvec(f, v, [w, t, 1]), w^2, w));
    my (branch = polcoef(in_square, 1, w)^2 - 4 * polcoef(in_square, 2, w) * polcoef(in_square, 0, w));
    my (E = ellinit(ellfromeqn(y^2 - subst(branch, t, x))), own = elllocalred(E, p)[1]);
    exponent += own;
    product *= 1 - ellap(E, p) * T + if (own, 0, p * T^2));
  [exponent, product];
}

\\ A random form in the squares, whose coefficients p^least divides.
noise(p, least) = vecsum([(random(7) - 3) * p^(least + random(3) * random(3)) * m | m <- [x^4, y^4, z^4, x^2*y^2, x^2*z^2, y^2*z^2]]);

\\ Anything, a double conic, two conjugate double lines, two conjugate triple points, or a node.
near_a_shape(p, shape) =
{
  my (N = x^2 - if (p == 2, -1, lift(znprimroot(p))) * y^2);
  [noise(p, 0), (N + (1 + random(4)) * z^2)^2 + noise(p, 1), (N + random(3) * p * z^2)^2 + noise(p, 2),
   z^2 * N + z^4 + p * N^2 + noise(p, 2), p * x^4 + subst(noise(p, 0), x, 0) + x^2 * (y^2 + random(9) * z^2)][shape];
}

{
  foreach ([[2, 200], [3, 200], [5, 50], [7, 50], [100003, 25]], plan,
    my ([p, trials] = plan, done = 0);
    while (done < trials,
      my (f = near_a_shape(p, done % 5 + 1), M = matrix(3, 3, r, c, (random(7) - 3) * p^(random(3) == 0)));
      my (hidden = substvec(f, [x, y, z], Vec(M * [x, y, z]~)));
      if (iferr(spqdisc(f) == 0 || spqdisc(hidden) == 0 || poldegree(substvec(f, [x, y, z], t * [x, y, z]), t) != 4, e, 1), next);
      if ([spqexponent(hidden, p), spqeuler(hidden, p)] != from_quotients(f, p), print("failed: ", hidden, " at ", p); quit(1));
      done++));
}
