//! Constructors for `syn` trees. The printer adds just the parentheses that a tree needs.

mod headings;

use headings::typed;
pub(crate) use headings::{named_type, parameter, receiver, reference_type, signature};
use proc_macro2::Span;
use syn::punctuated::Punctuated;
use syn::{BinOp, Block, Expr, Ident, Lifetime, Pat, Path, Stmt, UnOp, parse_quote};

pub(crate) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub(crate) fn path(segments: impl IntoIterator<Item = Ident>) -> Path {
    Path {
        leading_colon: None,
        segments: segments.into_iter().map(syn::PathSegment::from).collect(),
    }
}

/// `path::name`
pub(crate) fn member(mut path: Path, name: &str) -> Path {
    path.segments.push(ident(name).into());
    path
}

pub(crate) fn named(path: impl Into<Path>) -> Expr {
    Expr::Path(syn::ExprPath { attrs: Vec::new(), qself: None, path: path.into() })
}

pub(crate) fn literal(token: proc_macro2::Literal) -> Expr {
    Expr::Lit(syn::ExprLit { attrs: Vec::new(), lit: syn::Lit::new(token) })
}

pub(crate) fn call(function: Expr, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    let args = arguments.into_iter().collect();
    Expr::Call(syn::ExprCall {
        attrs: Vec::new(),
        func: function.into(),
        paren_token: Default::default(),
        args,
    })
}

pub(crate) fn method(
    receiver: Expr,
    name: &str,
    arguments: impl IntoIterator<Item = Expr>,
) -> Expr {
    let (receiver, args): (_, Punctuated<_, _>) =
        (auto_deref(receiver), arguments.into_iter().collect());
    if let Expr::Path(variable) = &receiver
        && let Some(variable) = variable.path.get_ident()
    {
        return call(crate::disguise::member_of(variable, name), args);
    }
    Expr::MethodCall(syn::ExprMethodCall {
        attrs: Vec::new(),
        receiver: receiver.into(),
        dot_token: Default::default(),
        method: ident(name),
        turbofish: None,
        paren_token: Default::default(),
        args,
    })
}

/// Drops the `*` that `.` and `[]` supply themselves.
pub(crate) fn auto_deref(expr: Expr) -> Expr {
    match expr {
        Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr, .. }) => *expr,
        other => other,
    }
}

pub(crate) fn is_deref(expr: &Expr) -> bool {
    matches!(expr, Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), .. }))
}

pub(crate) fn field(base: Expr, member: impl Into<syn::Member>) -> Expr {
    let (base, member) = (auto_deref(base), member.into());
    if let (Expr::Path(variable), syn::Member::Named(name)) = (&base, &member)
        && let Some(variable) = variable.path.get_ident()
    {
        return crate::disguise::member_of(variable, &name.to_string());
    }
    Expr::Field(syn::ExprField {
        attrs: Vec::new(),
        base: base.into(),
        dot_token: Default::default(),
        member,
    })
}

/// `name: value` in a struct literal, or just `name`.
pub(crate) fn field_value(name: &Ident, value: Expr) -> syn::FieldValue {
    if value == named(name.clone()) {
        parse_quote!(#name)
    } else {
        syn::FieldValue { expr: value, ..parse_quote!(#name: ()) }
    }
}

pub(crate) fn index(array: Expr, index: Expr) -> Expr {
    let expr = auto_deref(array).into();
    Expr::Index(syn::ExprIndex {
        attrs: Vec::new(),
        expr,
        bracket_token: Default::default(),
        index: index.into(),
    })
}

pub(crate) fn array(items: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::Array(syn::ExprArray {
        attrs: Vec::new(),
        bracket_token: Default::default(),
        elems: items.into_iter().collect(),
    })
}

pub(crate) fn tuple(items: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::Tuple(syn::ExprTuple {
        attrs: Vec::new(),
        paren_token: Default::default(),
        elems: items.into_iter().collect(),
    })
}

pub(crate) fn parenthesised(expr: Expr) -> Expr {
    Expr::Paren(syn::ExprParen {
        attrs: Vec::new(),
        paren_token: Default::default(),
        expr: expr.into(),
    })
}

fn unary(op: UnOp, operand: Expr) -> Expr {
    Expr::Unary(syn::ExprUnary { attrs: Vec::new(), op, expr: operand.into() })
}

pub(crate) fn deref(operand: Expr) -> Expr {
    unary(UnOp::Deref(Default::default()), operand)
}

pub(crate) fn not(operand: Expr) -> Expr {
    match operand {
        Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr, .. }) => *expr,
        operand => unary(UnOp::Not(Default::default()), operand),
    }
}

pub(crate) fn negative(operand: Expr) -> Expr {
    let is_double = matches!(operand, Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), .. }));
    unary(UnOp::Neg(Default::default()), if is_double { parenthesised(operand) } else { operand })
}

pub(crate) fn binary(left: Expr, op: BinOp, right: Expr) -> Expr {
    Expr::Binary(syn::ExprBinary { attrs: Vec::new(), left: left.into(), op, right: right.into() })
}

pub(crate) fn assign(left: Expr, right: Expr) -> Expr {
    Expr::Assign(syn::ExprAssign {
        attrs: Vec::new(),
        left: left.into(),
        eq_token: Default::default(),
        right: right.into(),
    })
}

pub(crate) fn cast(expr: Expr, ty: syn::Type) -> Expr {
    Expr::Cast(syn::ExprCast {
        attrs: Vec::new(),
        expr: expr.into(),
        as_token: Default::default(),
        ty: ty.into(),
    })
}

fn reference(place: Expr, mutability: Option<syn::Token![mut]>) -> Expr {
    if is_deref(&place) {
        return auto_deref(place);
    }
    Expr::Reference(syn::ExprReference {
        attrs: Vec::new(),
        and_token: Default::default(),
        mutability,
        expr: place.into(),
    })
}

/// `&place`, or the reference that the place is reached through.
pub(crate) fn borrow(place: Expr) -> Expr {
    reference(place, None)
}

pub(crate) fn borrow_mut(place: Expr) -> Expr {
    reference(place, Some(Default::default()))
}

pub(crate) fn question(expr: Expr) -> Expr {
    Expr::Try(syn::ExprTry {
        attrs: Vec::new(),
        expr: expr.into(),
        question_token: Default::default(),
    })
}

/// `Ok(value)`, or the `Result` that `value` has just been taken out of.
pub(crate) fn ok(value: Expr) -> Expr {
    match value {
        Expr::Try(attempt) => *attempt.expr,
        value => call(named(ident("Ok")), [value]),
    }
}

pub(crate) fn range(start: Expr, limits: syn::RangeLimits, end: Expr) -> Expr {
    Expr::Range(syn::ExprRange {
        attrs: Vec::new(),
        start: Some(start.into()),
        limits,
        end: Some(end.into()),
    })
}

pub(crate) fn through(start: Expr, end: Expr) -> Expr {
    range(start, syn::RangeLimits::Closed(Default::default()), end)
}

pub(crate) fn up_to(start: Expr, end: Expr) -> Expr {
    range(start, syn::RangeLimits::HalfOpen(Default::default()), end)
}

pub(crate) fn block(stmts: Vec<Stmt>) -> Block {
    Block { brace_token: Default::default(), stmts }
}

pub(crate) fn label(name: &Ident) -> syn::Label {
    syn::Label {
        name: Lifetime { apostrophe: Span::call_site(), ident: name.clone() },
        colon_token: Default::default(),
    }
}

pub(crate) fn block_expr(label: Option<syn::Label>, stmts: Vec<Stmt>) -> Expr {
    Expr::Block(syn::ExprBlock { attrs: Vec::new(), label, block: block(stmts) })
}

/// The one expression of these statements, or else a block of them.
pub(crate) fn compact(mut stmts: Vec<Stmt>) -> Expr {
    match stmts.pop() {
        // A mark is exchanged only where it is a statement.
        Some(last) if crate::text::is_mark(&last) => block_expr(None, [stmts, vec![last]].concat()),
        Some(Stmt::Expr(expr, _)) if stmts.is_empty() => expr,
        last => block_expr(None, stmts.into_iter().chain(last).collect()),
    }
}

/// Like [`compact`], for the statements of `body`. A value that is dropped keeps its semicolon.
pub(crate) fn compact_body(stmts: Vec<Stmt>, body: &[algolx_ir::Expr]) -> Expr {
    match algolx_ir::last_code(body).and_then(algolx_ir::Expr::as_lowered) {
        Some(algolx_ir::Lowered::Discard(_)) => block_expr(None, stmts),
        _ => compact(stmts),
    }
}

pub(crate) fn conditional(condition: Expr, then: Vec<Stmt>, otherwise: Option<Expr>) -> Expr {
    Expr::If(syn::ExprIf {
        attrs: Vec::new(),
        if_token: Default::default(),
        cond: condition.into(),
        then_branch: block(then),
        else_branch: otherwise.map(|branch| (Default::default(), branch.into())),
    })
}

pub(crate) fn matching(scrutinee: Expr, arms: Vec<syn::Arm>) -> Expr {
    let (match_token, brace_token) = Default::default();
    Expr::Match(syn::ExprMatch {
        attrs: Vec::new(),
        match_token,
        expr: scrutinee.into(),
        brace_token,
        arms,
    })
}

/// `head` is an arm's pattern and guard.
pub(crate) fn arm(head: proc_macro2::TokenStream, body: Expr) -> syn::Arm {
    syn::Arm { body: body.into(), ..parse_quote!(#head => (),) }
}

pub(crate) fn closure(parameters: Vec<Pat>, body: Expr) -> syn::ExprClosure {
    syn::ExprClosure {
        inputs: Punctuated::from_iter(parameters),
        body: body.into(),
        ..parse_quote!(|| ())
    }
}

pub(crate) fn returning(value: Option<Expr>) -> Expr {
    Expr::Return(syn::ExprReturn {
        attrs: Vec::new(),
        return_token: Default::default(),
        expr: value.map(Box::new),
    })
}

pub(crate) fn binding(name: &Ident, is_mutable: bool, ty: Option<syn::Type>) -> Pat {
    if name == "_" {
        return parse_quote!(_);
    }
    let mutability = is_mutable.then(Default::default);
    let name = Pat::Ident(syn::PatIdent {
        attrs: Vec::new(),
        by_ref: None,
        mutability,
        ident: name.clone(),
        subpat: None,
    });
    match ty {
        None => name,
        Some(ty) => Pat::Type(typed(name, ty)),
    }
}

pub(crate) fn local(pattern: Pat, value: Option<Expr>) -> Stmt {
    let init = |value: Expr| syn::LocalInit {
        eq_token: Default::default(),
        expr: value.into(),
        diverge: None,
    };
    let (let_token, modifiers, semi_token) = Default::default();
    Stmt::Local(syn::Local {
        attrs: Vec::new(),
        let_token,
        modifiers,
        pat: pattern,
        init: value.map(init),
        semi_token,
    })
}

pub(crate) fn forever(label: Option<syn::Label>, body: Block) -> Expr {
    Expr::Loop(syn::ExprLoop { attrs: Vec::new(), label, loop_token: Default::default(), body })
}

pub(crate) fn for_each(label: Option<syn::Label>, pattern: Pat, values: Expr, body: Block) -> Expr {
    let (for_token, in_token) = Default::default();
    let (pat, expr) = (pattern.into(), values.into());
    Expr::ForLoop(syn::ExprForLoop {
        attrs: Vec::new(),
        label,
        for_token,
        pat,
        in_token,
        expr,
        body,
    })
}

pub(crate) fn breaking(label: Option<Lifetime>) -> Expr {
    Expr::Break(syn::ExprBreak {
        attrs: Vec::new(),
        break_token: Default::default(),
        label,
        expr: None,
    })
}

pub(crate) fn statement(expr: Expr) -> Stmt {
    let needs_semicolon = !matches!(
        expr,
        Expr::If(_)
            | Expr::Match(_)
            | Expr::Loop(_)
            | Expr::While(_)
            | Expr::ForLoop(_)
            | Expr::Block(_)
    );
    Stmt::Expr(expr, needs_semicolon.then(Default::default))
}

pub(crate) fn tail(expr: Expr) -> Stmt {
    Stmt::Expr(expr, None)
}
