\\ Writes closed-forms.json: gp -q < closed-forms.gp | sed -E 's/([0-9]) e/\1e/g' > closed-forms.json
\\ Each row is a distribution whose tail is known in closed form, worked out here without any transform.
default(realprecision, 400);
md1(l, t) = 1 - (1 - l) * sum(k = 0, floor(t), (l * (k - t))^k / k! * exp(-l * (k - t)));
borel(r, k) = exp(-r * k) * (r * k)^(k - 1) / k!;
borelTail(r, t) = 1 - sum(k = 1, floor(t), borel(r, k));
\\ The M/M/1 busy period has the density exp(-(1+l)t) I_1(2t sqrt l) / (t sqrt l), integrated term by term.
busy(l, t) = 1 - sum(n = 1, 8 * t + 300, binomial(2 * n - 2, n - 1) / n * l^(n - 1) / (1 + l)^(2 * n - 1) * (1 - erlang(2 * n - 1, (1 + l) * t)));
erlang(k, x) = my(term = exp(-x), total = term); for (j = 1, k - 1, term *= x / j; total += term); total;
irwin(n, t) = 1 - sum(k = 0, min(n, floor(t)), (-1)^k * binomial(n, k) * (t - k)^n) / n!;
rows = List();
row(name, f, ts) = listput(rows, Str("\"", name, "\": [", strjoin([Strprintf("[\"%s\", %.20e]", t, f(t) * 1.) | t <- ts], ", "), "]"));
row("M/M/1 wait", t -> exp(-t / 2) / 2, [0, 1/1000, 1, 10, 45, 300]);
row("M/M/1 wait at load 0.99", t -> 99/100 * exp(-t / 100), [1, 100, 2300]);
row("M/D/1 wait", t -> md1(1/2, t), [0, 1/2, 9999/10000, 1, 10000001/10000000, 3/2, 2, 3, 5, 18]);
row("M/D/1 wait at load 0.99", t -> md1(99/100, t), [1, 5/2, 100, 300]);
row("M/D/1 response", t -> if (t < 1, 1, md1(1/2, t - 1)), [1/2, 1, 2, 7/2]);
row("M/D/1 busy period's count", t -> borelTail(1/2, t), [1, 2, 10, 90]);
row("M/D/1 busy period", t -> borelTail(9/10, t), [1, 3/2, 20, 1000]);
row("M/M/1 busy period", t -> busy(1/2, t), [1/10, 2, 20, 200]);
row("M/M/1 busy period at load 0.99", t -> busy(99/100, t), [1, 100]);
\\ With m stages, a busy period of n services has m·n stages; its weight is from the ballot theorem.
stages(m, l, t) = 1 - sum(n = 1, 2 * t + 9, binomial(m * n + n - 2, n - 1) / n * l^(n - 1) * m^(m * n) / (m + l)^(m * n + n - 1) * (1 - erlang(m * n + n - 1, (m + l) * t * 1.)));
row("busy period with 400 stages", t -> stages(400, 9/10, t), [403/10]);
row("delayed exponential", t -> if (t < 2, 1, exp(2 - t)), [1, 2, 2001/1000, 3, 25]);
row("Erlang with 200 stages", t -> erlang(200, 200 * t), [4/5, 1, 3/2]);
row("gamma with shape 1/2", t -> erfc(sqrt(t)), [1/10^6, 1, 21]);
row("hyperexponential with far scales", t -> (1 - 10^-6) * exp(-1000 * t) + 10^-6 * exp(-t / 1000), [1/1000, 1, 9000]);
row("sum of three uniforms", t -> irwin(3, t), [1/2, 1, 2, 29/10]);
row("Levy", t -> 1 - erfc(1 / (2 * sqrt(t))), [1/10, 1, 10^12]);
row("M/M/1 queue length at load 0.99", t -> (99/100)^(t + 1), [0, 100, 2300]);
row("Poisson", t -> 1 - erlang(t + 1, 100), [70, 100, 170]);
print("{", strjoin(Vec(rows), ",\n"), "}");
