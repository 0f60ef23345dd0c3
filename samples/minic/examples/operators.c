#include <stdio.h>
#include <stdlib.h>
#define int long

void digits(int n) { if (n > 9) digits(n / 10); putchar('0' + n % 10); }
int show(int n) { if (n < 0) putchar('-'); digits(n < 0 ? -n : n); putchar(' '); return n; }
void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; }
int odd(int);
int even(int n) { return n == 0 || odd(n - 1); }
int odd(int n) { return n != 0 && even(n - 1); }
int eight(int a, int b, int c, int d, int e, int f, int g, int h) { return a - b + c * d - e + f * g - h; }
int global = 6 * 7, zero;

int main() {
  int a = 1, b = 2, i;
  show(1 + 2 * 3 - 8 / 2 - 1); show(-7 / 2); show(-7 % 2); show(- -3 + +4); show(~5); show(!7);
  show(1 | 6 ^ 3 & 5); show(1 << 2 + 1); show(-16 >> 2); show(3 > 2 > 1); show(1 < 2 == 1);
  show(0x1F + 017 + '\n' + '\x41' + '\0' + '\''); show('\377');
  show(a << 40); show(sizeof(int)); show(sizeof a); show(global + zero);
  putchar('\n');

  show(0 && show(1)); show(2 || show(1)); show(2 && show(5)); show(0 ? 1 : 0 ? 2 : 3);
  show((show(1), 2)); show(even(1001)); show(eight(1, 2, 3, 4, 5, 6, 7, show(8)));
  putchar('\n');

  show(a++); show(++a); show(a--); show(--a); show(a = b = 100);
  a += 5; a -= 1; a *= 3; a /= 2; a %= 100; a <<= 3; a >>= 1; a |= 3; a &= 254; a ^= 16;
  swap(&a, &b); show(a); show(b);
  putchar('\n');

  int *squares = malloc(10 * sizeof(int)), *p = squares;
  for (i = 0; i < 10; i++) *p++ = i * i;
  i = 2; squares[i++] += 100;
  show(p - squares); show(squares[2]); show(*(i + squares)); show(*--p); show(p > squares);
  free(squares);
  for (i = 0; ; i++) { if (i % 2) continue; if (i > 6) break; show(i); }
  do { if (i == 7) continue; show(i); } while (--i > 5);
  if (1) if (0) show(1); else show(2);
  { int i = 50; show(i); } show(i);
  putchar('\n');
  return 0;
}
