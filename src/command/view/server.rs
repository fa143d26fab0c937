//! HTTP on the loopback interface, with a bound on everything that a request can ask for.

use std::net::Ipv4Addr;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Bytes, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::{Method, Request, Response, StatusCode};
use serde_json::{Value, json};
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::api::Api;
use super::connection::{self, TIME_TO_SEND};
use super::message::{Refusal, Reply};
use super::slots::{self, Slots};
use super::{assets, routes};
use crate::Control;
use crate::command::console;
use crate::command::failure::{Failure, Outcome};

const MOST_CONNECTIONS: usize = 64;
const MOST_BODY_BYTES: usize = 1 << 20;

/// After this a connection takes no more requests. Browsers open another.
const CONNECTION_LIFE: Duration = Duration::from_secs(120);

struct Shared {
    api: Api,
    slots: Slots,
}

pub fn serve(api: Api, slots: Slots, port: u16) -> Outcome {
    let fail =
        |cause: std::io::Error| Failure::other(format!("cannot serve on port {port}: {cause}"));
    let shared = Arc::new(Shared { api, slots });
    tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(fail)?.block_on(
        async {
            let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await.map_err(fail)?;
            console::answer(format_args!("http://{}/", listener.local_addr().map_err(fail)?))?;
            console::note("Open that address in a browser. Ctrl-C stops the viewer.");
            let connections = Arc::new(Semaphore::new(MOST_CONNECTIONS));
            while let Ok(permit) = connections.clone().acquire_owned().await {
                let Ok((stream, _)) = listener.accept().await else {
                    tokio::time::sleep(Duration::from_millis(50)).await;
                    continue;
                };
                let shared = shared.clone();
                tokio::spawn(async move {
                    connection::serve(stream, CONNECTION_LIFE, |request| {
                        let handled = handle(shared.clone(), request);
                        async { response(handled.await) }
                    })
                    .await;
                    drop(permit);
                });
            }
            Ok(())
        },
    )
}

/// Any port will do, since a tunnel may change it. Another host name means DNS rebinding, and another
/// origin means another site's script.
fn is_local(request: &Request<Incoming>) -> bool {
    let Some(host) = request.headers().get(header::HOST).and_then(|host| host.to_str().ok()) else {
        return false;
    };
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok())
        .map_or(host, |(name, _)| name);
    let is_own_origin = request
        .headers()
        .get(header::ORIGIN)
        .is_none_or(|origin| *origin == format!("http://{host}"));
    matches!(name, "127.0.0.1" | "localhost" | "[::1]") && is_own_origin
}

/// Cancels the work when the browser gives up on a request, which drops its future.
struct CancelOnDrop(Control);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

async fn handle(
    shared: Arc<Shared>,
    request: Request<Incoming>,
) -> Result<Reply, (StatusCode, Refusal)> {
    let refuse = |status: StatusCode| (status, Refusal::from(status.to_string()));
    if !is_local(&request) {
        return Err(refuse(StatusCode::FORBIDDEN));
    }
    let path = request.uri().path().to_owned();
    if request.method() == Method::GET {
        return assets::find(&path).ok_or(refuse(StatusCode::NOT_FOUND));
    } else if request.method() != Method::POST {
        return Err(refuse(StatusCode::METHOD_NOT_ALLOWED));
    }
    let route = routes::find(&path).ok_or(refuse(StatusCode::NOT_FOUND))?;
    let body =
        timeout(TIME_TO_SEND, Limited::new(request.into_body(), MOST_BODY_BYTES).collect()).await;
    let body = body
        .map_err(|_| refuse(StatusCode::REQUEST_TIMEOUT))?
        .map_err(|_| refuse(StatusCode::PAYLOAD_TOO_LARGE))?
        .to_bytes();
    let request: Value = serde_json::from_slice(&body).map_err(|cause| {
        (StatusCode::BAD_REQUEST, format!("the request is not JSON: {cause}").into())
    })?;
    let time = slots::time_allowed(&request);
    let slot = shared.slots.take(time).await;
    let guard = CancelOnDrop(Control::new().stop_after(time));
    let control = guard.0.clone();
    let work =
        tokio::task::spawn_blocking(move || slot.run(|| route(&shared.api, &request, &control)));
    work.await
        .map_err(|_| refuse(StatusCode::INTERNAL_SERVER_ERROR))?
        .map_err(|cause| (StatusCode::BAD_REQUEST, cause))
}

fn response(outcome: Result<Reply, (StatusCode, Refusal)>) -> Response<Full<Bytes>> {
    let (status, reply) = match outcome {
        Ok(reply) => (StatusCode::OK, reply),
        Err((status, cause)) => {
            (status, Reply::json(&json!({ "error": cause.message, "stopped": cause.is_stopped })))
        }
    };
    let mut response = Response::new(Full::from(reply.body));
    *response.status_mut() = status;
    let headers = [
        (header::CONTENT_TYPE, reply.kind),
        (
            header::CONTENT_SECURITY_POLICY,
            "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
        ),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    response
        .headers_mut()
        .extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    if let Some(Ok(facts)) = reply.facts.map(|facts| HeaderValue::try_from(facts.to_string())) {
        response.headers_mut().insert("zeroset-facts", facts);
    }
    response
}
