import { type Expr, operandsOf } from './expr.ts';

/** Numbers expressions, so that those which are built alike have the same number. */
export class Numbering {
  private readonly byText = new Map<string, number>();
  private readonly known = new Map<Expr, number>();

  of(expr: Expr): number {
    let number = this.known.get(expr);
    if (number !== undefined) return number;
    const own = Object.entries(expr).filter(([, field]) => typeof field !== 'object');
    number = this.ofText(
      `${own.sort().join()} ${operandsOf(expr)
        .map((operand) => this.of(operand))
        .join()}`,
    );
    this.known.set(expr, number);
    return number;
  }

  ofText(text: string): number {
    if (!this.byText.has(text)) this.byText.set(text, this.byText.size);
    return this.byText.get(text)!;
  }
}
