//! Turns statements about matrices and vectors into statements about their entries, so that all
//! else sees a model of plain numbers.

use super::array_literal::Shape;
use super::source::{Body, Statement};
use super::syntax::{ArrayOperation, DEEPEST, Expression, Operator, Place, SyntaxError};

/// Parts of an expression, over all the entries of one value.
const LARGEST: usize = 20_000;

/// A matrix or a vector that the text writes out, or a vector of variables.
pub struct Array {
    pub name: String,
    pub place: Place,
    pub shape: Shape,
    /// Along the rows.
    pub entries: Vec<Expression>,
    pub is_state: bool,
}

#[derive(Clone)]
struct Value {
    shape: Shape,
    entries: Vec<Expression>,
}

impl From<Expression> for Value {
    fn from(number: Expression) -> Self {
        Self { shape: Shape::Number, entries: vec![number] }
    }
}

type Evaluated = Result<Value, SyntaxError>;

pub fn expand(statements: Vec<Statement>, arrays: &[Array]) -> Result<Vec<Statement>, SyntaxError> {
    let mut expander = Expander { statements: &statements, arrays, known: Vec::new(), depth: 0 };
    let value = |statement: &Statement| {
        let expression = statement.expression()?;
        Some(expander.value(expression, statement.place))
    };
    let values: Vec<_> = statements.iter().map(value).collect();
    let mut expanded = Vec::new();
    for (statement, value) in statements.into_iter().zip(values) {
        let Some(Value { shape, mut entries }) = value.transpose()? else {
            expanded.push(statement);
            continue;
        };
        let Statement { name, place, body, step, comment } = statement;
        if !matches!(body, Body::Equation(_)) {
            // One that is a matrix or a vector has gone into the statements that use it.
            let body = entries.pop().filter(|_| shape == Shape::Number).map(Body::Intermediate);
            expanded.extend(body.map(|body| Statement { name, place, body, step, comment }));
            continue;
        }
        let own = arrays.iter().find(|array| array.name == name).map_or(Shape::Number, |a| a.shape);
        if let (Shape::Number, Shape::Vector(length) | Shape::Matrix(_, length)) = (own, shape) {
            let start = format!("{name} = [10{}]", ", 0".repeat(length - 1));
            let message = format!("{name} needs a start for each of its entries, such as {start}.");
            return place.error(message);
        }
        if own != shape {
            let [own, shape] = [own, shape].map(Shape::in_words);
            return place.error(format!("{name} is {own}, but the right side is {shape}."));
        }
        for (index, entry) in entries.into_iter().enumerate() {
            let is_one = shape == Shape::Number;
            let name = if is_one { name.clone() } else { shape.entry_name(&name, index) };
            let comment = if is_one { comment.clone() } else { String::new() };
            expanded.push(Statement { name, place, body: Body::Equation(entry), step, comment });
        }
    }
    Ok(expanded)
}

struct Expander<'a> {
    statements: &'a [Statement],
    arrays: &'a [Array],
    /// `None` for a name whose value is still being found.
    known: Vec<(String, Option<Value>)>,
    depth: usize,
}

impl Expander<'_> {
    fn value(&mut self, expression: &Expression, place: Place) -> Evaluated {
        if let Some(name) = expression.name() {
            return self.named(name, expression, place);
        }
        self.depth += 1;
        if self.depth > 2 * DEEPEST {
            return place.error("this rests on too long a chain of definitions.");
        }
        let parts = expression.parts().iter().map(|part| self.value(part, place));
        let parts: Result<Vec<_>, _> = parts.collect();
        self.depth -= 1;
        let value = combined(expression, parts?).or_else(|message| place.error(message))?;
        let is_deep = value.entries.iter().any(|entry| entry.depth() > 2 * DEEPEST);
        match is_deep || value.entries.iter().map(Expression::size).sum::<usize>() > LARGEST {
            true => place.error("written out entry by entry, this is too long."),
            false => Ok(value),
        }
    }

    fn named(&mut self, name: &str, used: &Expression, place: Place) -> Evaluated {
        let array = self.arrays.iter().find(|array| array.name == name);
        if let Some(Array { shape, entries, is_state: true, .. }) = array {
            let entry = |index| match (used, shape.entry_name(name, index)) {
                (Expression::At(_, step), name) => Expression::At(name, *step),
                (_, name) => Expression::Name(name),
            };
            return Ok(Value { shape: *shape, entries: (0..entries.len()).map(entry).collect() });
        }
        let Some(value) = self.defined(name, place)?.filter(|value| value.shape != Shape::Number)
        else {
            return Ok(used.clone().into());
        };
        match used {
            Expression::At(_, step) if *step != 0 => {
                place.error(format!("{name} cannot take another step. Put the lag in its entries."))
            }
            _ => Ok(value),
        }
    }

    /// `None` for a parameter or a plain variable.
    fn defined(&mut self, name: &str, place: Place) -> Result<Option<Value>, SyntaxError> {
        match self.known.iter().find(|(known, _)| known == name) {
            Some((_, None)) => {
                return place.error(format!("{name} is defined in terms of itself."));
            }
            Some((_, value)) => return Ok(value.clone()),
            None => {}
        }
        let slot = self.known.len();
        let is_it = |s: &&Statement| s.name == name && matches!(s.body, Body::Intermediate(_));
        let intermediate = self.statements.iter().find(is_it);
        let (shape, parts, place) = match self.arrays.iter().find(|array| array.name == name) {
            Some(array) => (Some(array.shape), &array.entries[..], array.place),
            None if let Some(found @ Statement { body: Body::Intermediate(body), .. }) =
                intermediate =>
            {
                (None, std::slice::from_ref(body), found.place)
            }
            None => return Ok(None),
        };
        self.known.push((name.into(), None));
        self.depth += 1;
        let parts: Result<Vec<_>, _> = parts.iter().map(|part| self.value(part, place)).collect();
        self.depth -= 1;
        let mut parts = parts?;
        let value = match shape {
            None => parts.remove(0),
            Some(_) if parts.iter().any(|part| part.shape != Shape::Number) => {
                return place.error(format!("each entry of {name} must be one number."));
            }
            Some(shape) => {
                Value { shape, entries: parts.into_iter().flat_map(|p| p.entries).collect() }
            }
        };
        self.known[slot].1 = Some(value.clone());
        Ok(Some(value))
    }
}

const ZERO: Expression = Expression::Number(0.0);

/// A zero of a matrix leaves no term behind.
fn joined(operator: Operator, left: Expression, right: Expression) -> Expression {
    match operator {
        Operator::Multiply if left == ZERO || right == ZERO => ZERO,
        Operator::Divide if left == ZERO => ZERO,
        Operator::Add | Operator::Subtract if right == ZERO => left,
        Operator::Add if left == ZERO => right,
        _ => Expression::Binary(operator, Box::new([left, right])),
    }
}

fn total(terms: impl Iterator<Item = Expression>) -> Expression {
    terms.fold(ZERO, |sum, term| joined(Operator::Add, sum, term))
}

/// `like`, of these parts. An error is a message with no place yet.
fn combined(like: &Expression, mut parts: Vec<Value>) -> Result<Value, String> {
    use Operator::{Add, Divide, Multiply, Subtract};
    use Shape::{Matrix, Number, Vector};
    let shapes: Vec<_> = parts.iter().map(|part| part.shape).collect();
    let product = Expression::Binary(Multiply, Box::new([ZERO, ZERO]));
    match (like, &shapes[..]) {
        (Expression::OfArrays(ArrayOperation::Sum, _), [Matrix(..)]) => {
            Err("is this the sum of the whole matrix, or of each column? Sum a vector.".into())
        }
        (Expression::OfArrays(ArrayOperation::Sum, _), _) => {
            Ok(total(parts.remove(0).entries.into_iter()).into())
        }
        (Expression::OfArrays(ArrayOperation::Each, _), _) => entry_by_entry(&product, &parts),
        (Expression::Binary(Multiply, _), [Vector(_), Vector(_)]) => Err(
            "is this product of two vectors a vector, or one number? Write a .* b for each pair of \
             entries, or sum(a .* b)."
                .into(),
        ),
        (Expression::Binary(Multiply, _), [Vector(_) | Matrix(..), Vector(_) | Matrix(..)]) => {
            matrix_product(&parts[0], &parts[1])
        }
        (Expression::Binary(Add | Subtract, _), [Matrix(..), Matrix(..)])
        | (Expression::Binary(Multiply | Divide, _), [_, Number])
        | (Expression::Binary(Multiply, _) | Expression::Negate(_) | Expression::If(_), _) => {
            entry_by_entry(like, &parts)
        }
        _ if shapes.iter().any(|shape| matches!(shape, Matrix(..))) => Err(
            "is this meant for the matrix as a whole, or for each entry? Write A*A for a power, or \
             put it inside the entries."
                .into(),
        ),
        _ => entry_by_entry(like, &parts),
    }
}

fn entry_by_entry(like: &Expression, parts: &[Value]) -> Result<Value, String> {
    let mut arrays = parts.iter().filter(|part| part.shape != Shape::Number);
    let Some(first) = arrays.next() else {
        return Ok(like.with_parts(parts.iter().map(|part| part.entries[0].clone())).into());
    };
    if let Some(other) = arrays.find(|other| other.shape != first.shape) {
        let [one, other] = [first, other].map(|part| part.shape.in_words());
        return Err(format!("this joins {one} and {other}, whose entries do not pair up."));
    }
    let entry = |index: usize| {
        let mut all = parts.iter().map(|part| part.entries[index % part.entries.len()].clone());
        match *like {
            Expression::Binary(operator, _) => {
                joined(operator, all.next().unwrap_or(ZERO), all.next().unwrap_or(ZERO))
            }
            _ => like.with_parts(all),
        }
    };
    Ok(Value { shape: first.shape, entries: (0..first.entries.len()).map(entry).collect() })
}

/// A vector is a row on the left, and a column on the right.
fn matrix_product(left: &Value, right: &Value) -> Result<Value, String> {
    let (rows, inner) = match left.shape {
        Shape::Matrix(rows, columns) => (rows, columns),
        _ => (1, left.entries.len()),
    };
    let (depth, columns) = match right.shape {
        Shape::Matrix(rows, columns) => (rows, columns),
        _ => (right.entries.len(), 1),
    };
    if inner != depth {
        let [left, right] = [left, right].map(|side| side.shape.in_words());
        return Err(format!("{left} cannot multiply {right}. Each row needs {depth} entries."));
    }
    let entry = |index: usize| {
        total((0..inner).map(|k| {
            let one = &left.entries[index / columns * inner + k];
            joined(
                Operator::Multiply,
                one.clone(),
                right.entries[k * columns + index % columns].clone(),
            )
        }))
    };
    let shape = match (rows, columns) {
        (1, length) | (length, 1) => Shape::Vector(length),
        _ => Shape::Matrix(rows, columns),
    };
    Ok(Value { shape, entries: (0..rows * columns).map(entry).collect() })
}
