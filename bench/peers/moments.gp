\\ WORKLOAD=W2 ORDER=24 gp -q -f -s 1G moments.gp
\\ The hand-tuned method that docs/performance.md describes. Prints the last moment at the test point.
workload = getenv("WORKLOAD");
n = eval(getenv("ORDER"));

\\ PARI nests polynomials by the age of their variables: u and q outermost, then the highest moments.
u = 'x;
q = 'y;
family(letter) = Vecrev([eval(Str("'", letter, -k)) | k <- [-n - 1 .. -1]]);
b = family("b");
g = family("g");
v = family("v");
lambda = 'lambda;
idle = 1 - lambda * b[1] * if(workload == "W3", g[1], 1);

\\ An LST less 1, from its moments.
lessOne(moments) = sum(k = 1, n + 1, moments[k] / k! * (-u)^k);

service = lessOne(b) + O(u^(n + 2));
ratio = if(workload == "W3", sum(k = 1, n + 1, g[k] / k! * (service^(k - 1) + O(u^(n + 1)))), 1);
batch = ratio * service;
h = vector(n, j, q * lambda * polcoef(batch, j + 1, u));

\\ The first coefficients of (1 + sum h[j] u^j)^exponent, by Miller's recurrence.
powerOfH(exponent, count) =
{
  my(c = vector(count));
  c[1] = 1;
  for(k = 1, count - 1, c[k + 1] = sum(j = 1, k, ((exponent + 1) * j - k) / k * h[j] * c[k + 1 - j]));
  c;
}

\\ A polynomial in q = 1/idle as [numerator, denominator].
overIdle(p) =
{
  my(degree = poldegree(p, q), numerator = 0);
  for(j = 0, degree, numerator = numerator * idle + polcoef(p, j, q));
  [numerator, idle^degree];
}

\\ Moment k of the transform whose derivative in u is slope / q.
byLagrange(slope, k) =
{
  my(c = powerOfH(-k, k));
  (-1)^k * (k - 1)! * q^(k - 1) * sum(i = 0, k - 1, polcoef(slope, i, u) * c[k - i]);
}

atTestPoint(p) =
{
  my(orders = [1 .. n + 1]);
  substvec(p, concat([[lambda], b, g, v]),
    concat([[1 / 7], [(k + 1)! / 3^k | k <- orders], [k + 1 | k <- orders], [k! * (k + 2) / 2^k | k <- orders]]));
}

{
  constant = if(workload == "W3", g[1] * v[1], 1);
  if(workload == "W1",
    reciprocal = powerOfH(-1, n + 1);
    for(k = 1, n, moment = overIdle((-1)^k * k! * reciprocal[k + 1])),
  \\ else
    transform = if(workload == "W2", q * service, -lessOne(v) / u * ratio - q * lambda * constant * batch / u);
    slope = deriv(transform, u);
    for(k = 1, n, moment = overIdle(byLagrange(slope, k))));
  print(atTestPoint(moment[1]) / atTestPoint(moment[2] * constant));
}
quit
