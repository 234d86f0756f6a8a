\\ The structure of J(F_p), against elliptic quotients and against bitangents.
default(recover, 0);
setrand(1);
check(name, ok) = if (!ok, print("failed: ", name); quit(1));
hidden(f) = substvec(f, [x, y, z], [2*x + 7*y - 3*z, x - 5*y + 4*z, 3*x + y + 11*z]);
odd_part(factors) = matsnf(matdiagonal([n >> valuation(n, 2) | n <- factors]), 4);

\\ The quotient of a form in the squares by the sign of each variable. Their product is isogenous to J by a power of 2.
quotients(f) =
{
  my (branch = v -> subst(poldisc(substpol(substvec(f, v, [w, t, 1]), w^2, w), w), t, x));
  [ellinit(ellfromeqn(y^2 - branch(v))) | v <- [[x, y, z], [y, z, x], [z, x, y]]];
}
{
  foreach ([x^4 + y^4 + z^4, x^4 + y^4 + z^4 + 3 * (x^2*y^2 + y^2*z^2 + z^2*x^2), x^4 + y^4 + z^4 + 3 * (x^2*y^2 + y^2*z^2) - 5*x^2*z^2,
            2*x^4 + 3*y^4 - z^4 + 2*x^2*y^2 - 6*x^2*z^2 + 10*y^2*z^2], f,
    my (E = quotients(f), rows = concat(spqgroups(hidden(f), 3000), spqgroups(f, 2^22, 2^22 + 60)));
    check("there are rows", #rows > 400);
    foreach (rows, row,
      check(Str(f, " at ", row[1]), odd_part(row[2]) == odd_part(concat([ellgroup(C, row[1]) | C <- E])))));
}

\\ Frobenius acts on J[2] = F_2^6 as a symplectic matrix, and on the 28 bitangents as on the odd quadratic forms. So random
\\ products of transvections show which dimensions of the fixed space go with each cycle type.
pairing = Mod(matconcat([0, matid(3); matid(3), 0]), 2);
upper = Mod(matconcat([matrix(3, 3), matid(3); matrix(3, 3), matrix(3, 3)]), 2);
vectors = [Mod(Colrev(binary(n), 6), 2) | n <- [0..63]];
odd_forms = [form | form <- vectors, form~ * upper * form == 1];
\\ The transvection in v moves the form q to q + <v, .> if q(v) = 0.
moved(form, v) = if (v~ * upper * v + form~ * v == 0, form + pairing * v, form);
place_of(form) = select(other -> other == form, odd_forms, 1)[1];
transvections = [[matid(6) + v * v~ * pairing, Vecsmall([place_of(moved(form, v)) | form <- odd_forms])] | v <- vectors[^1]];

ranks = Map();
note(M, permutation) =
{
  my (lengths = vecsort([#cycle | cycle <- permcycles(permutation)]), known = []);
  mapisdefined(ranks, lengths, &known);
  mapput(~ranks, lengths, setunion(known, [6 - matrank(M - 1)]));
}
{
  for (trial = 1, 1500,
    my (M = matid(6) * Mod(1, 2), permutation = Vecsmall([1..28]));
    for (step = 1, trial % 9,
      my (chosen = transvections[random(63) + 1]);
      M *= chosen[1];
      permutation *= chosen[2]);
    foreach ([1, 2, 3, 4, 6], power, note(M^power, permutation^power)));
}

\\ The slopes of the lines y = t*x + w on which the quartic is a square.
slopes(f) =
{
  my (c = Vecrev(subst(subst(f, z, 1), y, t * x + w)));
  my (R = polresultant(8*c[2]*c[5]^2 - 4*c[3]*c[4]*c[5] + c[4]^3, 64*c[1]*c[5]^3 - (4*c[3]*c[5] - c[4]^2)^2, w));
  while (R % c[5] == 0, R /= c[5]);
  R / content(R);
}
{
  foreach ([x^4 + y^4 + z^4, x^3*z - x^2*y^2 + 2*x^2*y*z - x^2*z^2 - x*y^3 + 2*x*y^2*z - y*z^3, x^3*y + y^3*z + z^3*x], f,
    my (R = slopes(hidden(f)), decided = 0);
    check("28 bitangents", poldegree(R) == 28);
    foreach (spqgroups(f, 3, 3000), row,
      my ([p, factors] = row);
      if (pollead(R) % p == 0 || !issquarefree(R * Mod(1, p)), next);
      my (possible = mapget(ranks, vecsort(Vec(factormod(R, p, 1)[, 1]))));
      check(Str("the 2-rank of ", f, " at ", p), setsearch(possible, #select(n -> n % 2 == 0, factors)));
      decided += #possible == 1);
    check("the bitangents decide", decided > 40));
}

check("one group", spqgroup(x^3*y + y^3*z + z^3*x, 2) == [14]);
check("torsion", spqtorsion(x^3*y + y^3*z + z^3*x) == [14]);
